//! The 58 operations, in the order of their numbers (Zhogolev and Lebedeva, section 3).

use crate::base::text::counted;

macro_rules! operations {
    ($($variant:ident $name:literal $taken:literal -> $left:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Operation {
            $($variant,)*
        }

        impl Operation {
            pub const ALL: [Self; 58] = [$(Self::$variant,)*];

            pub fn name(self) -> &'static str {
                [$($name,)*][self as usize]
            }

            /// How many values it takes from the stack, and how many it leaves.
            #[inline]
            pub fn effect(self) -> (usize, usize) {
                const EFFECTS: &[(usize, usize)] = &[$(($taken, $left),)*];
                EFFECTS[self as usize]
            }
        }
    };
}

operations! {
    Add "+" 2 -> 1,
    Subtract "-" 2 -> 1,
    Multiply "×" 2 -> 1,
    Divide "/" 2 -> 1,
    RNeg "R NEG" 1 -> 1,
    RAbs "R ABS" 1 -> 1,
    Inverse "INVERSE" 1 -> 1,
    RSign "R SIGN" 1 -> 1,
    Entier "ENTIER" 1 -> 1,
    IPlus "I PLUS" 2 -> 1,
    IMin "I MIN" 2 -> 1,
    IMul "I MUL" 2 -> 1,
    INeg "I NEG" 1 -> 1,
    IAbs "I ABS" 1 -> 1,
    ISign "I SIGN" 1 -> 1,
    IDiv "I DIV" 2 -> 1,
    Float1 "1 FLOAT" 1 -> 1,
    Float2 "2 FLOAT" 2 -> 2,
    Power "POWER" 2 -> 1,
    RMore "R MORE" 2 -> 1,
    RLess "R LESS" 2 -> 1,
    REqual "R EQUAL" 2 -> 1,
    RNLess "R NLESS" 2 -> 1,
    RNMore "R NMORE" 2 -> 1,
    RNEqual "R NEQUAL" 2 -> 1,
    IMore "I MORE" 2 -> 1,
    ILess "I LESS" 2 -> 1,
    IEqual "I EQUAL" 2 -> 1,
    INLess "I NLESS" 2 -> 1,
    INMore "I NMORE" 2 -> 1,
    INEqual "I NEQUAL" 2 -> 1,
    Not "NOT" 1 -> 1,
    Or "OR" 2 -> 1,
    And "AND" 2 -> 1,
    Ident "IDENT" 2 -> 1,
    GoTo "GO TO" 1 -> 0,
    Else "ELSE" 2 -> 0,
    Stop "STOP" 0 -> 0,
    Assign "=" 2 -> 0,
    Component "COMPONENT" 2 -> 1,
    Index "INDEX" 2 -> 1,
    Dupl "DUPL" 1 -> 2,
    Transfer "TRANSFER" 2 -> 2,
    In1 "IN 1" 0 -> 0,
    In2 "IN 2" 0 -> 0,
    Punch "PUNCH" 0 -> 0,
    Type "TIPE" 0 -> 0,
    RRead "R READ" 2 -> 0,
    IRead "I READ" 2 -> 0,
    SRead "S READ" 1 -> 0,
    RPrint "R PRINT" 4 -> 0,
    IPrint "I PRINT" 3 -> 0,
    SPrint "S PRINT" 1 -> 0,
    Sqrt "SQRT" 1 -> 1,
    Sin "SIN" 1 -> 1,
    Cos "COS" 1 -> 1,
    Ln "LN" 1 -> 1,
    Exp "EXP" 1 -> 1,
}

impl Operation {
    /// From 1.
    pub fn number(self) -> usize {
        self as usize + 1
    }

    /// Whether it is written as a word, which the publication underlines.
    pub fn is_word(self) -> bool {
        self.name().chars().count() > 1
    }

    /// What is wrong with executing it at too small a depth.
    pub fn underflow(self, depth: usize) -> String {
        let (name, (taken, _)) = (self.name(), self.effect());
        let taken = counted(taken, "value");
        format!("stack underflow: `{name}` takes {taken}, and the stack holds {depth}")
    }
}
