//! Which known name a misspelt one stands for.

/// The known name that is most like `name`, whatever the case.
pub fn nearest_name<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    // The comparison is quadratic in the length, and no real name is this long.
    let name = name.chars().take(100).collect::<String>().to_lowercase();
    let likeness = |candidate: &str| {
        let candidate = candidate.chars().take(100).collect::<String>().to_lowercase();
        // Edits catch slips of the hand; shared letter pairs catch words left out or put in another order.
        2.0 * strsim::normalized_damerau_levenshtein(&name, &candidate) + strsim::sorensen_dice(&name, &candidate)
    };
    let scored = known.into_iter().map(|candidate| (likeness(candidate), candidate));
    scored.reduce(|best, next| if next.0 > best.0 { next } else { best }).map(|(_, candidate)| candidate)
}
