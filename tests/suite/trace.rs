//! The steps that `trace` records, which only a report's JSON shows.

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

/// The list at a JSON pointer, such as `/refinement/steps`.
pub fn recorded(report: &impl Serialize, pointer: &str) -> Vec<Value> {
    typed(
        serde_json::to_value(report)
            .unwrap()
            .pointer(pointer)
            .expect(pointer),
    )
}

pub fn typed<T: DeserializeOwned>(value: &Value) -> T {
    T::deserialize(value).unwrap_or_else(|error| panic!("{error}: {value}"))
}

pub fn float(value: &Value) -> f64 {
    typed(value)
}

pub fn floats(value: &Value) -> Vec<f64> {
    typed(value)
}

/// Does a point of the plane satisfy every inequality of a polygon?
pub fn is_inside(polygon: &Value, point: &[f64], slack: f64) -> bool {
    typed::<Vec<[f64; 3]>>(&polygon["half_spaces"])
        .iter()
        .all(|[a, b, c]| a * point[0] + b * point[1] <= c + slack)
}
