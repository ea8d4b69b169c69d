//! Notations, orders and forms, and their names. A text alone does not tell which it is in.

use std::fmt;
use std::str::FromStr;

/// The transverse orders P go level by level, and the longitudinal orders W branch by branch.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    P,
    DualP,
    W,
    DualW,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    /// J1: `ab+ *c· *`.
    Basic,
    /// J2: `ab +c ·`.
    ParenthesisFree,
    /// J3: `·+abc` or `ab+c·`.
    Lukasiewicz,
    /// J4: `((a+b)·c)`.
    Bracketed,
}

/// What stands for the data: σ names, π values, or μ the digit 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Symbolic,
    Valued,
    Simplified,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Dialect {
    pub notation: Notation,
    pub order: Order,
}

/// As much of a dialect and a form as somebody has named, as in `μ-J1(P)` or `postfix`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Spelling {
    pub form: Option<Form>,
    pub notation: Option<Notation>,
    pub order: Option<Order>,
}

impl Order {
    pub const ALL: [Self; 4] = [Self::P, Self::DualP, Self::W, Self::DualW];

    pub fn is_dual(self) -> bool {
        matches!(self, Self::DualP | Self::DualW)
    }

    pub fn is_transverse(self) -> bool {
        matches!(self, Self::P | Self::DualP)
    }

    fn dual(self) -> Self {
        if self.is_transverse() { Self::DualP } else { Self::DualW }
    }
}

impl Notation {
    pub const ALL: [Self; 4] =
        [Self::Basic, Self::ParenthesisFree, Self::Lukasiewicz, Self::Bracketed];
}

impl Dialect {
    pub const BRACKETED: Self = Self { notation: Notation::Bracketed, order: Order::DualW };

    pub fn new(notation: Notation, order: Order) -> Result<Self, String> {
        if notation == Notation::Lukasiewicz && order.is_transverse() {
            return Err(format!("J3 has no order {order}: W is prefix, and W̄ is postfix"));
        }
        Ok(Self { notation, order })
    }

    pub fn all() -> impl Iterator<Item = Self> {
        let in_each_order = |notation| Order::ALL.map(|order| Self::new(notation, order));
        Notation::ALL.into_iter().flat_map(in_each_order).flatten()
    }

    /// Such a text is read and checked from the right.
    pub fn starts_with_root(self) -> bool {
        self.is_mirrored() || (self.notation, self.order) == (Notation::Lukasiewicz, Order::W)
    }

    /// Whether its programs, and so their data, are taken from right to left.
    pub fn is_mirrored(self) -> bool {
        self.order.is_dual() && matches!(self.notation, Notation::Basic | Notation::ParenthesisFree)
    }
}

impl Spelling {
    /// Fills what this one leaves open.
    pub fn or(self, other: Self) -> Self {
        Self {
            form: self.form.or(other.form),
            notation: self.notation.or(other.notation),
            order: self.order.or(other.order),
        }
    }

    /// J4 is the notation by default, and the only one that needs no order.
    pub fn dialect(self) -> Result<Dialect, String> {
        match (self.notation.unwrap_or(Notation::Bracketed), self.order) {
            (notation, Some(order)) => Dialect::new(notation, order),
            (Notation::Bracketed, None) => Ok(Dialect::BRACKETED),
            (Notation::Lukasiewicz, None) => {
                Err("J3 needs an order: J3(W) is prefix, and J3(Wbar) is postfix".to_owned())
            }
            (notation, None) => {
                Err(format!("{notation} needs an order, as in {notation}(P): P, Pbar, W or Wbar"))
            }
        }
    }

    fn of_word(word: &str) -> Option<Self> {
        let form = |form| Self { form: Some(form), ..Self::default() };
        let order = |order| Self { order: Some(order), ..Self::default() };
        let notation = |notation| Self { notation: Some(notation), ..Self::default() };
        Some(match word {
            "σ" | "sigma" | "symbolic" => form(Form::Symbolic),
            "π" | "pi" | "values" => form(Form::Valued),
            "μ" | "µ" | "mu" | "simplified" => form(Form::Simplified),
            "p" | "transverse" => order(Order::P),
            "w" | "longitudinal" => order(Order::W),
            "j1" | "basic" => notation(Notation::Basic),
            "j2" | "free" => notation(Notation::ParenthesisFree),
            "j3" | "lukasiewicz" | "łukasiewicz" => notation(Notation::Lukasiewicz),
            "j4" | "bracketed" | "parenthesised" | "infix" => notation(Notation::Bracketed),
            "prefix" => notation(Notation::Lukasiewicz).or(order(Order::W)),
            "postfix" => notation(Notation::Lukasiewicz).or(order(Order::DualW)),
            _ => return None,
        })
    }
}

impl FromStr for Spelling {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let wrong = || {
            "the notations are J1 to J4, the orders P, Pbar, W and Wbar, and the forms sigma, pi \
             and mu; join them as in mu-J1(P)"
                .to_owned()
        };
        let text = text.to_lowercase().replace("parenthesis-", "").replace("bar", " dual ");
        let text = text.replace(['\u{304}', '\u{305}', '¯', '\'', '′', '~'], " dual ");
        let (mut spelling, mut is_dual) = (Self::default(), false);
        for word in text.split(|each: char| !each.is_alphanumeric()).filter(|it| !it.is_empty()) {
            if word == "dual" {
                is_dual = true;
                continue;
            }
            let part = Self::of_word(word).ok_or_else(wrong)?;
            if spelling.or(part) != part.or(spelling) {
                return Err(wrong());
            }
            spelling = spelling.or(part);
        }
        if is_dual {
            spelling.order = Some(spelling.order.ok_or_else(wrong)?.dual());
        }
        if spelling == Self::default() { Err(wrong()) } else { Ok(spelling) }
    }
}

/// Reads a name of one kind alone, and prints the book's.
macro_rules! named {
    ($kind:ident, $field:ident, $choices:literal, $($variant:ident = $name:literal),+) => {
        impl FromStr for $kind {
            type Err = String;

            fn from_str(text: &str) -> Result<Self, String> {
                let spelling = text.parse::<Spelling>().unwrap_or_default();
                let is_all = spelling == Spelling { $field: spelling.$field, ..Spelling::default() };
                spelling.$field.filter(|_| is_all).ok_or_else(|| $choices.to_owned())
            }
        }

        impl fmt::Display for $kind {
            fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
                formatter.write_str(match self { $(Self::$variant => $name),+ })
            }
        }
    };
}

named! {
    Order, order, "the orders are P, Pbar, W and Wbar",
    P = "P", DualP = "P̄", W = "W", DualW = "W̄"
}
named! {
    Notation, notation, "the notations are J1, J2, J3 and J4",
    Basic = "J1", ParenthesisFree = "J2", Lukasiewicz = "J3", Bracketed = "J4"
}
named! {
    Form, form, "the forms are sigma, pi and mu",
    Symbolic = "σ", Valued = "π", Simplified = "μ"
}

impl fmt::Display for Dialect {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}({})", self.notation, self.order)
    }
}
