//! Wraps a Fortran symbol, which takes every argument by address, in a function on values and slices.

use core::ffi::c_void;

pub(crate) trait Argument {
    fn address(&mut self) -> *mut c_void;
}

macro_rules! scalars {
    ($($Scalar:ty),*) => {$(
        impl Argument for $Scalar {
            fn address(&mut self) -> *mut c_void {
                core::ptr::from_mut(self).cast()
            }
        }
    )*};
}

scalars!(u8, i32, f32, f64);

impl Argument for &mut i32 {
    fn address(&mut self) -> *mut c_void {
        core::ptr::from_mut::<i32>(self).cast()
    }
}

impl<T> Argument for &[T] {
    fn address(&mut self) -> *mut c_void {
        self.as_ptr().cast_mut().cast()
    }
}

impl<T> Argument for &mut [T] {
    fn address(&mut self) -> *mut c_void {
        self.as_mut_ptr().cast()
    }
}

/// Declares one routine in single and in double precision. `T` in the signature is the float type.
macro_rules! declare {
    ($single:ident $single_symbol:ident $double:ident $double_symbol:ident $arguments:tt) => {
        declare!(f32, $single $single_symbol $arguments);
        declare!(f64, $double $double_symbol $arguments);
    };
    ($Float:ty, $name:ident $symbol:ident ($($argument:ident: $Type:ty,)*)) => {
        mod $symbol {
            use core::ffi::c_void;

            use crate::declare::Argument;

            type T = $Float;

            unsafe extern "C" {
                fn $symbol($($argument: *mut c_void),*);
            }

            /// # Safety
            /// Each slice must be as long as the reference implementation requires.
            #[inline]
            #[allow(clippy::too_many_arguments)]
            pub unsafe fn $name($(mut $argument: $Type),*) {
                unsafe { $symbol($(Argument::address(&mut $argument)),*) }
            }
        }
        pub use $symbol::$name;
    };
}
