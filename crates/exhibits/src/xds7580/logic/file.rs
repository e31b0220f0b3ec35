//! The designer's work, as it is saved.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::circuit::{Circuit, Kind, Part};
use super::{EXAMPLES, MOST_STORED};
use crate::work_file::WorkFile;

#[derive(Serialize, Deserialize)]
pub(super) struct LogicFile {
    pub circuit: Circuit,
    /// What the user has stored after the examples.
    #[serde(default)]
    pub stored: Vec<Arc<Circuit>>,
}

/// Signals change by themselves, and that is no new work. A switch does not.
impl PartialEq for LogicFile {
    fn eq(&self, other: &Self) -> bool {
        fn design(part: &Part) -> impl PartialEq {
            (part.kind, part.at, &part.name, &part.inputs, part.high && part.kind == Kind::Switch)
        }
        let is_like = |own: &Circuit, its: &Circuit| {
            own.title == its.title && own.parts.iter().map(design).eq(its.parts.iter().map(design))
        };
        is_like(&self.circuit, &other.circuit)
            && self.stored.len() == other.stored.len()
            && self.stored.iter().zip(&other.stored).all(|(own, its)| is_like(own, its))
    }
}

impl WorkFile for LogicFile {
    const EXHIBIT: &str = "logic";

    fn checked(self) -> Result<Self, String> {
        let room = MOST_STORED - EXAMPLES.len();
        if self.stored.len() > room {
            return Err(format!("the store holds at most {room} circuits"));
        }
        let check = |(index, circuit): (usize, Arc<Circuit>)| {
            let checked = Arc::unwrap_or_clone(circuit).checked();
            checked.map(Arc::new).map_err(|fault| format!("stored circuit {index}: {fault}"))
        };
        let stored = self.stored.into_iter().enumerate().map(check).collect::<Result<_, _>>()?;
        Ok(Self { circuit: self.circuit.checked()?, stored })
    }
}
