//! Running code with a kernel's instruction set.

/// Runs `$body` compiled for the kernel's instruction set. Whatever it calls with vectors must be
/// `#[inline(always)]`, or it is compiled without that set.
///
/// The library's own dispatch would add copies for SSE4.2 and AVX-512, and double the time to build.
#[cfg(target_arch = "x86_64")]
#[macro_export]
macro_rules! vectorised {
    ($kernel:expr, $simd:ident => $body:expr) => {
        match $kernel.level() {
            fearless_simd::Level::Avx2($simd) => fearless_simd::Simd::vectorize(
                $simd,
                #[inline(always)]
                || $body,
            ),
            level => {
                let $simd = level.as_sse2().expect("x86-64 has SSE2");
                fearless_simd::Simd::vectorize(
                    $simd,
                    #[inline(always)]
                    || $body,
                )
            }
        }
    };
}
#[cfg(not(target_arch = "x86_64"))]
#[macro_export]
macro_rules! vectorised {
    ($kernel:expr, $simd:ident => $body:expr) => {
        fearless_simd::dispatch!($kernel.level(), $simd => $body)
    };
}
