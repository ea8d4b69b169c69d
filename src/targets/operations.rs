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
            /// For each code of up to seven bits. A `match` would cost an emulator a second jump.
            const BY_CODE: &[Option<Self>; 128] = &{
                let (mut table, mut code) = ([None; 128], 0);
                while code < table.len() {
                    table[code] = match code {
                        $($first $(..= $last)? => Some(Self::$name),)*
                        _ => None,
                    };
                    code += 1;
                }
                table
            };

            #[inline]
            fn with_code(code: $code) -> Option<Self> {
                *Self::BY_CODE.get(code as usize)?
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
