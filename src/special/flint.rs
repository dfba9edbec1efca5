//! Every call into FLINT. `docs/proofs/special.md` lists what this relies on.

use crate::arith::{Ball, Complex, Real};

/// A function of FLINT's, with its principal branch. Orders come before the argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Routine {
    Gamma,
    InverseGamma,
    LogGamma,
    Polygamma,
    Erf,
    Erfc,
    Erfi,
    Ei,
    Expint,
    Si,
    Ci,
    J,
    Y,
    I,
    K,
    /// Ai, Ai′, Bi and Bi′, from 0 to 3.
    Airy(usize),
    EllipticK,
    EllipticE,
    Lambert,
    Zeta,
    /// This derivative of ζ(z) − 1/(z − 1).
    ZetaRest(u8),
    /// Tricomi's U(a, b, z).
    U,
}

impl Routine {
    /// Encloses the values on `z`, with `bits` bits. At a point nearly all of them are right, or
    /// else the result may be indeterminate. A box that meets a cut can give a finite result.
    pub(super) fn on(self, orders: &[Real], z: &Complex<Ball>, bits: u32) -> Complex<Ball> {
        #[cfg(feature = "special")]
        if let Some(value) = calls::evaluate(self, orders, z, bits) {
            return value;
        }
        // Without FLINT, the parser lets no special function through.
        let _ = (self, orders, z);
        Complex::new(Ball::indeterminate(bits), Ball::indeterminate(bits))
    }
}

#[cfg(feature = "special")]
mod calls {
    use std::ffi::c_int;
    use std::ptr::null_mut;

    use flint3_sys as sys;
    use flint3_sys::{acb_struct, arb_struct, arf_struct, slong};
    use gmp_mpfr_sys::mpfr::{mpfr_t, rnd_t};
    use rug::Float;

    use super::Routine;
    use crate::arith::{Ball, Complex, Enclosure, Mag, Real};

    // The bindings leave out what mentions MPFR. These are the declarations of `arf.h`.
    unsafe extern "C" {
        fn arf_set_mpfr(x: *mut arf_struct, y: *const mpfr_t);
        fn arf_get_mpfr(x: *mut mpfr_t, y: *const arf_struct, rounding: rnd_t) -> c_int;
    }

    /// Numbers from 2^−`RANGE` to 2^`RANGE` in size fit both MPFR and [`Mag`].
    const RANGE: slong = (1 << 30) - 128;
    /// The bits beyond those asked for that FLINT must get right.
    const SPARE: u32 = 12;

    /// Frees the thread's caches in FLINT when the thread ends.
    struct Caches;

    impl Drop for Caches {
        fn drop(&mut self) {
            // SAFETY: no number of FLINT's outlives a call of `evaluate`, so none uses the caches.
            unsafe { sys::flint_cleanup() }
        }
    }

    thread_local!(static CACHES: Caches = const { Caches });

    /// FLINT's complex ball. It is initialised for as long as it lives, and may be moved.
    struct Acb(acb_struct);

    impl Drop for Acb {
        fn drop(&mut self) {
            // SAFETY: it is initialised, and is not used again.
            unsafe { sys::acb_clear(&mut self.0) }
        }
    }

    impl Acb {
        fn zero() -> Self {
            let mut z = acb_struct::default();
            // SAFETY: `z` has room for a ball, and owns nothing yet.
            unsafe { sys::acb_init(&mut z) };
            Self(z)
        }

        /// Encloses a box. Midpoints are copied exactly, and radii are rounded up.
        fn new(z: &Complex<Ball>) -> Self {
            let (mut result, mut scratch) = (Self::zero(), Self::zero());
            for (part, x) in [(&mut result.0.real, &z.re), (&mut result.0.imag, &z.im)] {
                let radius = &mut scratch.0.real.mid;
                // SAFETY: all operands are initialised, and the floats outlive the calls.
                unsafe {
                    arf_set_mpfr(&mut part.mid, x.midpoint().as_raw());
                    arf_set_mpfr(radius, x.radius().as_raw());
                    sys::arf_get_mag(&mut part.rad, radius);
                }
            }
            result
        }

        /// Whether it is finite, and its midpoint lies above our range.
        fn overflows(&self) -> bool {
            // SAFETY: it is initialised.
            let is_finite = unsafe { sys::acb_is_finite(&self.0) } != 0;
            let fits = |x: &arb_struct| rounded(&x.mid, 53).is_finite();
            is_finite && !(fits(&self.0.real) && fits(&self.0.imag))
        }

        /// The bits that are right. A value below our range is as good as exact.
        fn accuracy(&self) -> slong {
            // SAFETY: it is initialised.
            let bits = unsafe { sys::acb_rel_accuracy_bits(&self.0) };
            let underflows = |x| size(x) <= Mag::pow2(-RANGE);
            if underflows(&self.0.real) && underflows(&self.0.imag) {
                slong::MAX
            } else {
                bits
            }
        }
    }

    /// Encloses `x`, which may be infinite, NaN or out of our range.
    fn rounded(x: &arf_struct, bits: u32) -> Ball {
        let mut mid = Float::new(bits);
        // SAFETY: both are initialised.
        let outcome = unsafe {
            if sys::arf_is_finite(x) == 0 || sys::arf_cmpabs_2exp_si(x, RANGE) > 0 {
                return Ball::indeterminate(bits);
            }
            if sys::arf_is_zero(x) == 0 && sys::arf_cmpabs_2exp_si(x, -RANGE - 2) < 0 {
                return Ball::around_zero(Mag::pow2(-RANGE - 2), bits);
            }
            arf_get_mpfr(mid.as_raw_mut(), x, rnd_t::RNDN)
        };
        let error = Mag::rounding(&mid, outcome.cmp(&0));
        Ball::from_parts(mid, error)
    }

    fn radius(x: &arb_struct) -> Mag {
        let mut scratch = Acb::zero();
        // SAFETY: both are initialised.
        unsafe { sys::arf_set_mag(&mut scratch.0.real.mid, &x.rad) };
        rounded(&scratch.0.real.mid, 53).mag()
    }

    fn size(x: &arb_struct) -> Mag {
        rounded(&x.mid, 53).mag() + radius(x)
    }

    /// Encloses `z`. Radii far below the last bit are raised to one size, so that the result does
    /// not show what FLINT had cached.
    fn to_box(z: &Acb, bits: u32) -> Complex<Ball> {
        let [re, im] = [&z.0.real, &z.0.imag].map(|x| (rounded(&x.mid, bits), radius(x)));
        let least = re.0.mag().max(im.0.mag()).scaled(-i64::from(bits) - 4);
        let part = |(x, radius): (Ball, Mag)| match radius.is_zero() {
            true => x,
            false => x.widened(radius.max(least)),
        };
        Complex::new(part(re), part(im))
    }

    /// One call, at a working precision of `bits`.
    fn call(routine: Routine, orders: &[Real], z: &Acb, bits: u32) -> Acb {
        let order = |i: usize| {
            let x = orders.get(i).map(|x| Complex::real(x.enclose(bits)));
            x.as_ref().map_or_else(Acb::zero, Acb::new)
        };
        let is_far = size(&z.0.real).max(size(&z.0.imag)).to_f64() * 2.8 > f64::from(bits);
        let (mut result, a, b) = (Acb::zero(), order(0), order(1));
        let (y, a, b, z, bits) = (&raw mut result.0, &a.0, &b.0, &z.0, slong::from(bits));
        // SAFETY: every ball is initialised, and FLINT allows aliasing. The Airy routine
        // skips outputs that are null. The jet has `k` + 1 entries, and is freed once.
        unsafe {
            match routine {
                Routine::Gamma => sys::acb_gamma(y, z, bits),
                Routine::InverseGamma => sys::acb_rgamma(y, z, bits),
                Routine::LogGamma => sys::acb_lgamma(y, z, bits),
                Routine::Polygamma => sys::acb_polygamma(y, a, z, bits),
                Routine::Erf => sys::acb_hypgeom_erf(y, z, bits),
                Routine::Erfc => sys::acb_hypgeom_erfc(y, z, bits),
                Routine::Erfi => sys::acb_hypgeom_erfi(y, z, bits),
                Routine::Ei => sys::acb_hypgeom_ei(y, z, bits),
                Routine::Expint => sys::acb_hypgeom_expint(y, a, z, bits),
                Routine::Si => sys::acb_hypgeom_si(y, z, bits),
                Routine::Ci => sys::acb_hypgeom_ci(y, z, bits),
                Routine::J => sys::acb_hypgeom_bessel_j(y, a, z, bits),
                Routine::Y => sys::acb_hypgeom_bessel_y(y, a, z, bits),
                Routine::I => sys::acb_hypgeom_bessel_i(y, a, z, bits),
                // FLINT's own choice often ends in numerical integration, which is far slower.
                Routine::K if is_far => sys::acb_hypgeom_bessel_k_asymp(y, a, z, 0, bits),
                Routine::K => sys::acb_hypgeom_bessel_k_0f1(y, a, z, 0, bits),
                Routine::Airy(which) => {
                    let mut outputs = [null_mut(); 4];
                    outputs[which] = y;
                    let [p, q, r, s] = outputs;
                    sys::acb_hypgeom_airy(p, q, r, s, z, bits);
                }
                Routine::EllipticK => sys::acb_elliptic_k(y, z, bits),
                Routine::EllipticE => sys::acb_elliptic_e(y, z, bits),
                Routine::Lambert => sys::acb_lambertw(y, z, &0, 0, bits),
                Routine::Zeta => sys::acb_zeta(y, z, bits),
                Routine::ZetaRest(k) => {
                    let length = slong::from(k) + 1;
                    let jet = sys::_acb_vec_init(length);
                    // The first reflects, and so fails on boxes about 0.
                    if sys::arf_cmp_si(&z.real.mid, -2) < 0 {
                        sys::acb_dirichlet_zeta_jet(jet, z, 1, length, bits);
                    } else {
                        sys::acb_one(y);
                        sys::_acb_poly_zeta_cpx_series(jet, z, y, 1, length, bits);
                    }
                    sys::acb_swap(y, jet.add(k.into()));
                    sys::_acb_vec_clear(jet, length);
                    (2..=k).for_each(|j| sys::acb_mul_ui(y, y, j.into(), bits));
                }
                Routine::U => sys::acb_hypgeom_u(y, a, b, z, bits),
            }
        }
        result
    }

    /// The most working bits that are worth trying. Series lose a few bits for each unit of |z|,
    /// until the asymptotic ones take over.
    fn most_bits(orders: &[Real], z: &Complex<Ball>, bits: u32) -> u32 {
        let size = z.re.mag() + z.im.mag();
        let order: f64 = orders.iter().map(|x| x.to_interval().mag()).sum();
        let length: u32 = orders.iter().map(Real::longest_rational).sum();
        let loss = 6.0 * size.to_f64().min(4.0 * order + f64::from(bits))
            + 2.0 * size.log2().abs().min(4096.0);
        4 * bits + 256 + length.min(4096) + loss as u32
    }

    /// A guess at the bits that FLINT's convergent series cancels, where it takes that.
    fn likely_loss(routine: Routine, z: &Complex<Ball>, bits: u32) -> u32 {
        let (x, y) = (z.re.midpoint().to_f64(), z.im.midpoint().to_f64());
        let (size, bits) = (x.hypot(y), f64::from(bits));
        let exponent = match routine {
            Routine::K if 2.8 * x.abs().max(y.abs()) <= bits => size + x,
            Routine::Y if 2.0 * size < bits => size,
            Routine::U | Routine::Expint if 1.4 * size < bits => size + x.max(0.0),
            _ => 0.0,
        };
        (1.5 * exponent) as u32
    }

    pub(super) fn evaluate(
        routine: Routine,
        orders: &[Real],
        z: &Complex<Ball>,
        bits: u32,
    ) -> Option<Complex<Ball>> {
        if !z.is_finite() {
            return None;
        }
        CACHES.try_with(|_| ()).ok()?;
        let is_point = z.re.rad().is_zero() && z.im.rad().is_zero();
        let (input, wanted, most) = (Acb::new(z), bits + SPARE, most_bits(orders, z, bits));
        let mut working = wanted + 12 + likely_loss(routine, z, wanted + 12);
        loop {
            let value = call(routine, orders, &input, working);
            if value.overflows() {
                return None;
            }
            let accuracy = value.accuracy();
            let is_accurate = accuracy >= slong::from(wanted);
            if is_accurate || !is_point || working >= most {
                // Where J is inaccurate, FLINT falls back on constants that it found by search.
                let is_proved = !matches!(routine, Routine::J | Routine::Y);
                return (is_proved || (is_accurate && is_point))
                    .then(|| to_box(&value, bits.max(53)));
            }
            working = match u32::try_from(accuracy) {
                Ok(right @ 1..) => working + (wanted - right) + working / 8,
                _ => 2 * working,
            }
            .min(most);
        }
    }
}
