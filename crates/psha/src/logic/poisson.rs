//! The probability of at least one event of a Poisson process: 1 − exp(−rate × years).

/// (1 − e⁻ˣ)/x in powers of x. Below [`SMALL`] the next term is under 10⁻¹⁷.
const SERIES: [f64; 10] = {
    let (mut terms, mut i) = ([1.0; 10], 1);
    while i < terms.len() {
        terms[i] = -terms[i - 1] / (i + 1) as f64;
        i += 1;
    }
    terms
};
/// Above this, subtracting the exponential from 1 loses only one digit.
const SMALL: f64 = 0.1;

pub(super) fn one(rate: f64, years: f64) -> f64 {
    if rate > 0.0 { -(-rate * years).exp_m1() } else { 0.0 }
}

/// Turns rates into probabilities, several to an instruction.
pub(super) fn all(values: &mut [f64], years: f64) {
    vmath::dispatch(
        #[inline(always)]
        || {
            for value in values {
                let x = *value * years;
                let (small, large) = (x * vmath::polynomial(x, &SERIES), 1.0 - vmath::exp(-x));
                *value = if x < SMALL { small } else { large };
            }
        },
    );
}

#[cfg(test)]
mod tests {
    #[test]
    fn small_and_large_rates_keep_their_digits_on_every_instruction_set() {
        let rates: Vec<f64> = (-600..400).map(|i| 1.1_f64.powi(i)).chain([0.0, 1e-300, 1e300]).collect();
        vmath::for_each_level(|set| {
            let mut values = rates.clone();
            super::all(&mut values, 50.0);
            for (rate, value) in rates.iter().zip(values) {
                let exact = -libm::expm1(-50.0 * rate);
                assert!((value - exact).abs() <= 3e-15 * exact, "{set}: {value} for {rate}, not {exact}");
            }
        });
    }
}
