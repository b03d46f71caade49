//! Where to compare two functions: simple points first, then points at many scales and near the
//! numbers that the expressions mention, which is where narrow and distant domains lie.

use crate::algebra::eval::float_at;
use crate::kernel::expr::{Arena, Id};
use crate::kernel::number::Number;

pub type SamplePoint = Vec<(Id, Number)>;

const SIMPLE: [(i64, i64); 12] = [
    (1, 1),
    (2, 1),
    (-1, 1),
    (0, 1),
    (3, 1),
    (-2, 1),
    (1, 2),
    (-1, 2),
    (-3, 1),
    (3, 2),
    (4, 1),
    (5, 1),
];

fn values(arena: &Arena, roots: &[Id]) -> Vec<Number> {
    const MOST_LANDMARKS: usize = 8;
    let mut values: Vec<Number> =
        SIMPLE.iter().map(|&(top, bottom)| Number::ratio(top, bottom)).collect();
    let mut landmarks: Vec<Number> = Vec::new();
    for id in arena.post_order(roots) {
        let value = arena
            .rational(id)
            .map(|value| value.abs())
            .filter(|value| !value.is_zero() && value.bits() < 200);
        landmarks.extend(value.filter(|value| !landmarks.contains(value)));
    }
    landmarks.sort_by_key(|value| std::cmp::Reverse(value.bits()));
    landmarks.truncate(MOST_LANDMARKS);
    let mut sizes = Vec::new();
    for mark in &landmarks {
        let near = [Number::ONE, Number::HALF, Number::ratio(1, 64), Number::ZERO];
        sizes.extend(near.iter().flat_map(|step| [mark + step, mark - step]));
        sizes.extend([mark + mark, &mark.recip() * &Number::HALF, &(mark * mark) + &Number::ONE]);
        // Quotients of two of them are where linear parts change sign.
        sizes.extend(
            landmarks
                .iter()
                .take(4)
                .flat_map(|other| [mark / other, &(mark + &Number::HALF) / other]),
        );
    }
    sizes.extend((1..=24).map(|eighths| Number::ratio(3 * eighths - 2, 8)));
    sizes.extend(
        [1, 2, 3, 4, 6, 9]
            .into_iter()
            .flat_map(|power| [power, -power])
            .map(|power| Number::integer(10).pow(power)),
    );
    for value in sizes.into_iter().flat_map(|size| [size.clone(), -&size]) {
        if !values.contains(&value) {
            values.push(value);
        }
    }
    values
}

pub fn sample_points(arena: &Arena, roots: &[Id], variables: &[Id]) -> Vec<SamplePoint> {
    const RANDOM_POINTS: usize = 600;
    let values = values(arena, roots);
    let point = |choose: &mut dyn FnMut(usize) -> usize| {
        variables
            .iter()
            .enumerate()
            .map(|(place, &var)| (var, values[choose(place)].clone()))
            .collect()
    };
    match variables.len() {
        0 => vec![Vec::new()],
        1 => (0..values.len()).map(|index| point(&mut |_| index)).collect(),
        count => {
            let mut random = fastrand::Rng::with_seed(1);
            let positive = [0, 1, 4, 6, 9, 10, 11];
            let mut points: Vec<SamplePoint> = (0..SIMPLE.len())
                .map(|start| point(&mut |place| (start + place) % SIMPLE.len()))
                .collect();
            for round in 0..RANDOM_POINTS.min(20 + 20_000 / count) {
                points.push(point(&mut |_| match round % 4 {
                    0 => positive[random.usize(..positive.len())],
                    1 => random.usize(..SIMPLE.len()),
                    _ if random.bool() => random.usize(..SIMPLE.len()),
                    _ => random.usize(..values.len()),
                }));
            }
            points
        }
    }
}

pub fn float_at_point(arena: &Arena, id: Id, point: &[(Id, Number)]) -> f64 {
    float_at(arena, id, |var| {
        point.iter().find(|(known, _)| *known == var).map_or(f64::NAN, |(_, value)| value.to_f64())
    })
}
