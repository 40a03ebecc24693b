//! The instruction set, chosen at run time.

use fearless_simd::Level;

use crate::error::{Error, choose};

/// Runs `$body` compiled for the kernel's instruction set. Whatever it calls with vectors must be
/// `#[inline(always)]`, or it is compiled without that set.
///
/// The library's own dispatch would add copies for SSE4.2 and AVX-512, and double the time to build.
#[cfg(target_arch = "x86_64")]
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
macro_rules! vectorised {
    ($kernel:expr, $simd:ident => $body:expr) => {
        fearless_simd::dispatch!($kernel.level(), $simd => $body)
    };
}
pub(crate) use vectorised;

/// A way to run evaluation that this CPU supports.
#[derive(Debug, Clone, Copy)]
pub struct Kernel {
    name: &'static str,
    level: Option<Level>,
}

impl Kernel {
    /// "scalar", "portable" (what every CPU of this architecture has), then faster ones.
    pub fn available() -> Vec<Self> {
        let vector = |name, level| Self { name, level: Some(level) };
        #[cfg(target_arch = "x86_64")]
        let faster = Level::new().as_avx2().map(|simd| vector("avx2", Level::Avx2(simd)));
        #[cfg(not(target_arch = "x86_64"))]
        let faster = None;
        let everywhere = [Self { name: "scalar", level: None }, vector("portable", Level::baseline())];
        everywhere.into_iter().chain(faster).collect()
    }

    pub fn best() -> Self {
        Self::available().pop().expect("the scalar kernel is always there")
    }

    pub fn name(self) -> &'static str {
        self.name
    }

    pub(crate) fn is_scalar(self) -> bool {
        self.level.is_none()
    }

    pub(crate) fn level(self) -> Level {
        self.level.unwrap_or(Level::baseline())
    }
}

impl std::str::FromStr for Kernel {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let kernels: Vec<_> = Self::available().into_iter().map(|kernel| (kernel.name, kernel)).collect();
        choose("kernel", name, &kernels)
    }
}
