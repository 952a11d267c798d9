//! What the Rust peers of `bin/bench` share. A peer implements [`Store`], reads its [`Job`], and
//! prints what [`run`] returns as one line of JSON.
//!
//! The job, the result and the workloads mirror the Java packages `dev.nomt4j.bench.job`, `worker`
//! and `workload`, and must draw the same numbers in the same order.

mod accounts;
mod block;
mod chain;
mod job;
mod measure;
mod process;
mod random;
mod store;

pub use chain::ChainState;
pub use job::{Job, Scheme, Task};
pub use measure::run;
pub use store::{Key, Store, Write};
