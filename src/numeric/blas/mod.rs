//! The BLAS and LAPACK symbols that Clarabel links against, defined over nalgebra.
//!
//! Each routine copies its operands into `f64` matrices, so both precisions share the arithmetic, and no
//! workspace is needed. The callers' duties are those of the reference implementation: every pointer is
//! valid for the extent that the dimensions give it.

#![allow(unsafe_code)]

mod factorizations;
mod products;
mod singular;
mod storage;
#[cfg(test)]
mod tests;

/// Defines a Fortran symbol in both precisions from one body, in which `T` is the float type.
macro_rules! routine {
    ($(#[$doc:meta])* $single:ident $double:ident $arguments:tt $body:block) => {
        routine!(f32, $(#[$doc])* $single $arguments $body);
        routine!(f64, $(#[$doc])* $double $arguments $body);
    };
    ($Float:ty, $(#[$doc:meta])* $symbol:ident ($($argument:tt: $Type:ty),* $(,)?) $body:block) => {
        const _: () = {
            type T = $Float;
            $(#[$doc])*
            #[unsafe(no_mangle)]
            unsafe extern "C" fn $symbol($($argument: $Type),*) {
                unsafe { $body }
            }
        };
    };
}
use routine;
