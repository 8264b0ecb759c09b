//! Models built from a name with arguments.

use std::sync::Arc;

use psha::gmm::{
    Argument, Arguments, Distances, GroundMotionModel, Measure, Needs, Resolver, Rupture, SiteConditions,
    Specification, Validity, by_name,
};
use psha::{Calculation, Depths, Error, Levels, Magnitudes, Model, Ruptures, Settings, Site, Source};

/// Another model's median times a factor, meant for magnitudes up to 5.
#[derive(Debug)]
struct Scaled(Arc<dyn GroundMotionModel>, f64);

impl GroundMotionModel for Scaled {
    fn name(&self) -> &str {
        "Scaled"
    }

    fn needs(&self) -> Needs {
        self.0.needs()
    }

    fn validity(&self) -> Validity {
        Validity::UNBOUNDED.with_magnitudes(4.0, 5.0)
    }

    fn predict(
        &self,
        measure: Measure,
        rupture: &Rupture,
        site: &SiteConditions,
        distances: &Distances<'_>,
        ln_median: &mut [f64],
        sigma: &mut [f64],
    ) -> Result<(), Error> {
        self.0.predict(measure, rupture, site, distances, ln_median, sigma)?;
        ln_median.iter_mut().for_each(|value| *value += self.1.ln());
        Ok(())
    }
}

struct Local;

impl Resolver for Local {
    fn resolve(&self, name: &str, arguments: &mut Arguments<'_>) -> Result<Option<Arc<dyn GroundMotionModel>>, Error> {
        Ok(Some(match name {
            "Scaled" => Arc::new(Scaled(arguments.model("gmpe")?, arguments.number("factor")?.unwrap_or(1.0))),
            "Alias" => arguments.text("of").and_then(|of| arguments.build(&Specification::new(of.unwrap_or(name))))?,
            "Cornell1979" => panic!("a built-in name went to the resolver"),
            _ => return Ok(None),
        }))
    }
}

fn scaled(wrapped: impl Into<Argument>, factor: impl Into<Argument>) -> Specification {
    Specification::new("Scaled").with("gmpe", wrapped).unwrap().with("factor", factor).unwrap()
}

#[test]
fn models_of_one_name_are_kept_apart_by_their_arguments() {
    // Halving, and doubling twice, through a wrapper that is itself wrapped.
    let branches = [(scaled("Cornell1979", 0.5), 0.25), (scaled(scaled("Cornell1979", 2.0), 2.0), 0.75)];
    let (magnitudes, depths) = (Magnitudes::arbitrary([(6.0, 0.01)]).unwrap(), Depths::fixed(15.0).unwrap());
    let mut model = Model::new([Source::point("point", [13.0, 42.0], magnitudes, depths, Ruptures::points()).unwrap()]);
    model
        .set_ground_motion(None, branches.map(|(named, weight)| (named.build(Some(&Local)).unwrap(), weight)))
        .unwrap();

    // Without scatter, each branch exceeds just the levels below its median.
    let median = (-0.152 + 0.859 * 6.0 - 1.803 * 40f64.ln()).exp();
    let levels = Levels::new([(Measure::Pga, [0.49, 0.51, 3.9, 4.1].map(|factor| factor * median))]).unwrap();
    let mut settings = Settings::new(1.0).unwrap();
    settings.set_truncation(Some(0.0)).unwrap();
    let calculation = Calculation::new(&model, levels, [Site::new([13.0, 42.0])], settings).unwrap();
    for (rate, expected) in calculation.curves(0..1).unwrap().rates(0).iter().zip([0.01, 0.0075, 0.0075, 0.0]) {
        assert!((rate - expected).abs() < 1e-8, "{rate} is not {expected}");
    }
    for name in [
        r#"Scaled(gmpe = "Cornell1979", factor = 0.5)"#,
        r#"Scaled(gmpe = Scaled(gmpe = "Cornell1979", factor = 2.0), factor = 2.0)"#,
    ] {
        let start = format!("{name} is used outside its range");
        assert!(calculation.warnings().iter().any(|warning| warning.starts_with(&start)), "{name}");
    }
}

#[test]
fn each_specification_has_its_own_text() {
    let table = |key: &str| Argument::Table(vec![(key.into(), 1.0.into())]);
    for (value, text) in [
        (1.0.into(), "1.0"),
        (Argument::Number(1.0 + f64::EPSILON), "1.0000000000000002"),
        (Argument::Number(-0.0), "0.0"),
        (true.into(), "true"),
        ("true".into(), "\"true\""),
        (Specification::new("true").into(), "true()"),
        ("a\", y = \"b".into(), r#""a\", y = \"b""#),
        (Argument::List(vec![1.0.into(), Argument::List(Vec::new())]), "[1.0, []]"),
        (table("PGA"), "{PGA = 1.0}"),
        (table("SA(1.0)"), "{\"SA(1.0)\" = 1.0}"),
    ] {
        assert_eq!(Specification::new("M").with("x", value).unwrap().to_string(), format!("M(x = {text})"));
    }
    assert_eq!(by_name(" Cornell1979 ").unwrap().name(), "Cornell1979");
}

#[test]
fn what_a_model_does_not_take_is_refused() {
    let regional = Specification::new("Cornell1979").with("region", "JPN").unwrap();
    let unsupported = "Cornell1979 with the argument \"region\" is not supported: it takes no arguments";
    for (named, expected) in [
        (regional.clone(), unsupported),
        (scaled(regional, 2.0), unsupported),
        (scaled("Cornell1979", 2.0).with("facter", 1.0).unwrap(), "\"facter\" is not supported: it takes gmpe, factor"),
        (scaled("Cornell1979", "2"), "the argument \"factor\" of Scaled: it must be a number, not \"2\""),
        (scaled(1.0, 2.0), "it must be a ground-motion model, not 1.0"),
        (Specification::new("Scaled"), "the argument \"gmpe\" of Scaled: it is missing"),
        (scaled("Cornel1979", 2.0), "the nearest is Cornell1979"),
        (Specification::new("Alias"), "Alias is wrapped in more models than the limit of 32"),
    ] {
        let refusal = named.build(Some(&Local)).unwrap_err().to_string();
        assert!(refusal.contains(expected), "{refusal}");
    }
    assert!(matches!(scaled("Cornell1979", 2.0).build(None), Err(Error::UnknownName { .. })));
}

#[test]
fn impossible_arguments_are_refused_as_they_are_given() {
    let refusal = |key, value: Argument| scaled("A", 1.0).with(key, value).unwrap_err().to_string();
    assert!(refusal("factor", 2.0.into()).ends_with("it is given twice"));
    assert!(refusal("x", Argument::Table(vec![("a".into(), true.into()); 2])).ends_with("key \"a\" is given twice"));
    assert!(refusal("x", Argument::List(vec![f64::NAN.into()])).ends_with("NaN is not a finite number"));
    let deep = (0..100).try_fold(Specification::new("A"), |inner, _| Specification::new("A").with("gmpe", inner));
    assert!(deep.unwrap_err().to_string().ends_with("nested deeper than the limit of 32"));
}
