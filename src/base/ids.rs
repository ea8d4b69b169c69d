//! Typed ids, so that the place of one kind of thing is never taken for that of another.

/// The place of a thing in the list of its kind.
pub trait Id: Copy + Ord {
    fn index(self) -> usize;
}

impl Id for usize {
    fn index(self) -> usize {
        self
    }
}

/// Declares an [`Id`], by which vectors and slices can be indexed.
macro_rules! id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(u32);

        impl $name {
            pub const fn new(index: usize) -> Self {
                Self(index as u32)
            }

            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl $crate::base::ids::Id for $name {
            fn index(self) -> usize {
                self.0 as usize
            }
        }

        $crate::base::ids::id!($name indexes Vec<T>, [T]);
    };
    ($name:ident indexes $($list:ty),*) => {$(
        impl<T> std::ops::Index<$name> for $list {
            type Output = T;

            fn index(&self, id: $name) -> &T {
                &self[id.0 as usize]
            }
        }

        impl<T> std::ops::IndexMut<$name> for $list {
            fn index_mut(&mut self, id: $name) -> &mut T {
                &mut self[id.0 as usize]
            }
        }
    )*};
}

pub(crate) use id;
