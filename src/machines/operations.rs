//! A machine's table of operations, from which its decoder and its mnemonics both come.

/// Declares `Operation` from rows of a code or a range of codes, a name and a mnemonic.
///
/// The type of a code comes first, after the documentation of the enum.
macro_rules! operations {
    (
        $(#[$documentation:meta])* $code:ty;
        $($first:literal $(..= $last:literal)? $name:ident $mnemonic:literal,)*
    ) => {
        $(#[$documentation])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Operation {
            $($name = $first,)*
        }

        impl Operation {
            #[inline]
            fn with_code(code: $code) -> Option<Self> {
                match code {
                    $($first $(..= $last)? => Some(Self::$name),)*
                    _ => None,
                }
            }

            pub fn named(mnemonic: &str) -> Option<Self> {
                match mnemonic {
                    $($mnemonic => Some(Self::$name),)*
                    _ => None,
                }
            }

            pub fn mnemonic(self) -> &'static str {
                match self {
                    $(Self::$name => $mnemonic,)*
                }
            }
        }
    };
}

pub(super) use operations;
