//! The procedures that need no declaration.

use super::tree::Type;
use crate::address::program::Function;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Standard {
    /// Of a real, and giving a real.
    Function(Function),
    Abs,
    WholeAbs,
    Sign,
    Entier,
    MaxInt,
    MaxReal,
    MinReal,
    Epsilon,
    Random,
    Length,
    Stop,
    Fault,
    OutInteger,
    OutReal,
    OutString,
    OutChar,
    /// Prints one fixed character.
    OutMark(char),
    InInteger,
    InReal,
    InChar,
    /// Prints any number of values, with no channel.
    Print {
        ends_line: bool,
    },
    Words(OnWords),
    Centre(Centre),
    PrintText,
    Sum,
}

/// Those of the Mathematisch Centrum's library whose parameters are all values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Centre {
    NewLine,
    Space,
    Tab,
    PrintSymbol,
    Fixed { has_sign: bool },
    Floating,
    Read,
    ReadSymbol,
    Console,
    Even,
    SetRandom,
    TimeOfDay,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OnWords {
    Part,
    Symbol,
    Substitute,
    Extract(Type),
    Fix,
    Valoir,
    Corde,
    Width,
    In,
    Out,
}

/// What a standard procedure takes as a parameter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Takes {
    Value(Type),
    /// A variable that it assigns to.
    Variable(Type),
    String,
    StringOrWord,
    Printable,
}

/// Those of the Revised Report (§3.2.4–5), of the Modified Report (appendix 2), of Sharonov
/// (§3.2.4–5), some that published programs take for granted, and the Mathematisch Centrum's.
pub const NAMES: [(&str, Standard); 64] = [
    ("abs", Standard::Abs),
    ("sign", Standard::Sign),
    ("sqrt", Standard::Function(Function::Sqrt)),
    ("sin", Standard::Function(Function::Sin)),
    ("cos", Standard::Function(Function::Cos)),
    ("arctan", Standard::Function(Function::Arctan)),
    ("ln", Standard::Function(Function::Ln)),
    ("exp", Standard::Function(Function::Exp)),
    ("entier", Standard::Entier),
    ("iabs", Standard::WholeAbs),
    ("maxint", Standard::MaxInt),
    ("maxreal", Standard::MaxReal),
    ("minreal", Standard::MinReal),
    ("epsilon", Standard::Epsilon),
    ("length", Standard::Length),
    ("stop", Standard::Stop),
    ("fault", Standard::Fault),
    ("outinteger", Standard::OutInteger),
    ("outreal", Standard::OutReal),
    ("outstring", Standard::OutString),
    ("outchar", Standard::OutChar),
    ("outterminator", Standard::OutMark(' ')),
    ("ininteger", Standard::InInteger),
    ("inreal", Standard::InReal),
    ("inchar", Standard::InChar),
    ("pt", Standard::Words(OnWords::Part)),
    ("opt", Standard::Words(OnWords::Symbol)),
    ("subs", Standard::Words(OnWords::Substitute)),
    ("extr", Standard::Words(OnWords::Extract(Type::Word))),
    ("extrint", Standard::Words(OnWords::Extract(Type::Integer))),
    ("extrreal", Standard::Words(OnWords::Extract(Type::Real))),
    ("fix", Standard::Words(OnWords::Fix)),
    ("valoir", Standard::Words(OnWords::Valoir)),
    ("corde", Standard::Words(OnWords::Corde)),
    ("width", Standard::Words(OnWords::Width)),
    ("inword", Standard::Words(OnWords::In)),
    ("outword", Standard::Words(OnWords::Out)),
    ("tan", Standard::Function(Function::Tan)),
    ("random", Standard::Random),
    ("outsymbol", Standard::OutChar),
    ("insymbol", Standard::InChar),
    ("space", Standard::OutMark(' ')),
    ("newline", Standard::OutMark('\n')),
    ("print", Standard::Print { ends_line: true }),
    ("vprint", Standard::Print { ends_line: true }),
    ("printn", Standard::Print { ends_line: false }),
    ("prints", Standard::Print { ends_line: false }),
    ("printnln", Standard::Print { ends_line: true }),
    ("printsln", Standard::Print { ends_line: true }),
    ("NLCR", Standard::Centre(Centre::NewLine)),
    ("SPACE", Standard::Centre(Centre::Space)),
    ("TAB", Standard::Centre(Centre::Tab)),
    ("PRINTTEXT", Standard::PrintText),
    ("PRSYM", Standard::Centre(Centre::PrintSymbol)),
    ("FIXT", Standard::Centre(Centre::Fixed { has_sign: true })),
    ("ABSFIXT", Standard::Centre(Centre::Fixed { has_sign: false })),
    ("FLOT", Standard::Centre(Centre::Floating)),
    ("READ", Standard::Centre(Centre::Read)),
    ("RESYM", Standard::Centre(Centre::ReadSymbol)),
    ("XEEN", Standard::Centre(Centre::Console)),
    ("SUM", Standard::Sum),
    ("EVEN", Standard::Centre(Centre::Even)),
    ("SETRANDOM", Standard::Centre(Centre::SetRandom)),
    ("TIMEOFDAY", Standard::Centre(Centre::TimeOfDay)),
];

impl Standard {
    /// Its parameters, in a call that has `count` of them.
    pub fn takes(self, count: usize) -> Vec<Takes> {
        use Takes::{String, Value, Variable};
        const INTEGER: Takes = Value(Type::Integer);
        const REAL: Takes = Value(Type::Real);
        const WORD: Takes = Value(Type::Word);
        const CHANNEL: Takes = INTEGER;
        match self {
            Self::MaxInt | Self::MaxReal | Self::MinReal | Self::Epsilon => vec![],
            Self::Random | Self::Stop => vec![],
            Self::Function(_) | Self::Abs | Self::Sign | Self::Entier => vec![REAL],
            Self::WholeAbs | Self::Words(OnWords::Corde) => vec![INTEGER],
            Self::Length => vec![Takes::StringOrWord],
            Self::Fault => vec![String, REAL],
            Self::OutInteger => vec![CHANNEL, INTEGER],
            Self::OutReal => vec![CHANNEL, REAL],
            Self::OutString => vec![CHANNEL, String],
            Self::OutChar => vec![CHANNEL, String, INTEGER],
            Self::OutMark(_) => vec![CHANNEL],
            Self::InInteger => vec![CHANNEL, Variable(Type::Integer)],
            Self::InReal => vec![CHANNEL, Variable(Type::Real)],
            Self::InChar => vec![CHANNEL, String, Variable(Type::Integer)],
            Self::Print { .. } => vec![Takes::Printable; count],
            Self::Words(OnWords::Part | OnWords::Symbol) => vec![INTEGER, INTEGER, WORD],
            Self::Words(OnWords::Substitute) => vec![WORD, INTEGER, INTEGER, WORD],
            Self::Words(OnWords::Extract(_)) => vec![INTEGER, WORD],
            Self::Words(OnWords::Fix | OnWords::Valoir | OnWords::Width) => vec![WORD],
            Self::Words(OnWords::In) => vec![CHANNEL, Variable(Type::Word)],
            Self::Words(OnWords::Out) => vec![CHANNEL, WORD],
            Self::PrintText => vec![String],
            Self::Sum => vec![Variable(Type::Integer), INTEGER, INTEGER, REAL],
            Self::Centre(Centre::Space | Centre::PrintSymbol) => vec![INTEGER],
            Self::Centre(Centre::Console | Centre::Even) => vec![INTEGER],
            Self::Centre(Centre::SetRandom) => vec![REAL],
            Self::Centre(Centre::Floating) if count == 2 => vec![INTEGER, REAL],
            Self::Centre(Centre::Floating | Centre::Fixed { .. }) => vec![INTEGER, INTEGER, REAL],
            Self::Centre(_) => vec![],
        }
    }

    pub fn gives(self) -> Option<Type> {
        match self {
            Self::Function(_) | Self::Abs | Self::Random => Some(Type::Real),
            Self::MaxReal | Self::MinReal | Self::Epsilon => Some(Type::Real),
            Self::WholeAbs | Self::Sign | Self::Entier | Self::MaxInt => Some(Type::Integer),
            Self::Length | Self::Words(OnWords::Valoir | OnWords::Width) => Some(Type::Integer),
            Self::Words(OnWords::Extract(of)) => Some(of),
            Self::Words(OnWords::In | OnWords::Out) => None,
            Self::Words(_) => Some(Type::Word),
            Self::Sum | Self::Centre(Centre::Read | Centre::TimeOfDay) => Some(Type::Real),
            Self::Centre(Centre::ReadSymbol | Centre::Console | Centre::Even) => {
                Some(Type::Integer)
            }
            _ => None,
        }
    }

    /// Whether a program that has it prints on the Mathematisch Centrum's line printer. `SPACE`
    /// is known to other systems too, whose lines have no limit.
    pub fn needs_printer(self) -> bool {
        use Centre::{Fixed, Floating, NewLine, PrintSymbol, Tab};
        matches!(
            self,
            Self::PrintText | Self::Centre(NewLine | Tab | PrintSymbol | Fixed { .. } | Floating)
        )
    }
}
