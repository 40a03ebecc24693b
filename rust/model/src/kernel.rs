//! The instruction set, chosen at run time.

use fearless_simd::Level;

use crate::error::{Error, choose};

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

    #[inline]
    pub fn name(self) -> &'static str {
        self.name
    }

    #[doc(hidden)]
    #[inline]
    pub fn is_scalar(self) -> bool {
        self.level.is_none()
    }

    #[doc(hidden)]
    #[inline]
    pub fn level(self) -> Level {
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
