//! The single-precision functions against `libm` in double precision.

use vmath::single::{exp, ln, tanh};

#[test]
fn errors_are_within_their_stated_bounds() {
    for bits in (f32::MIN_POSITIVE.to_bits()..=f32::MAX.to_bits()).step_by(9973) {
        let (x, wide) = (f32::from_bits(bits), f64::from(f32::from_bits(bits)));
        assert!((f64::from(ln(x)) - libm::log(wide)).abs() <= 2e-7 * libm::log(wide).abs().max(1.0), "ln {x}");
        for (x, wide) in [(x, wide), (-x, -wide)] {
            assert!((f64::from(exp(x)) / libm::exp(wide.clamp(-80.0, 80.0)) - 1.0).abs() <= 2e-7, "exp {x}");
            assert!((f64::from(tanh(x)) - libm::tanh(wide)).abs() <= 3e-7, "tanh {x}");
        }
    }
    assert!((ln(0.0) + 88.0).abs() < 1.0);
}
