//! One process's work, as the harness passes it.

use anyhow::{Context, Result};
use serde::Deserialize;
use std::path::PathBuf;

const CHAIN_COMMIT_LAG: usize = 2;

#[derive(Deserialize)]
pub struct Job {
    pub task: Task,
    pub variant: Variant,
    pub directory: PathBuf,
    pub scale: Scale,
}

#[derive(Clone, Copy, Deserialize, PartialEq)]
#[serde(rename_all = "SCREAMING_SNAKE_CASE")]
pub enum Task {
    Load,
    LoadChain,
    Chain,
    Transfers,
    Writes,
}

#[derive(Deserialize)]
pub struct Variant {
    pub scheme: Scheme,
    pub batched: bool,
    pub prefixed: bool,
}

#[derive(Deserialize)]
#[serde(rename_all = "UPPERCASE")]
pub enum Scheme {
    Blake3,
    Sha256,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Scale {
    pub accounts: u64,
    pub warm_up_blocks: usize,
    pub blocks: usize,
    pub block_size: usize,
    pub memory_mib: usize,
}

impl Job {
    /// Reads the JSON in the program's first argument.
    pub fn from_arguments() -> Result<Self> {
        let json = std::env::args().nth(1).context("expected a job as JSON")?;
        Ok(serde_json::from_str(&json)?)
    }

    /// Whether the store has the chain workload's state, rather than plain accounts.
    pub fn is_chain(&self) -> bool {
        matches!(self.task, Task::Chain | Task::LoadChain)
    }

    /// How many ended blocks wait for their commit.
    pub fn commit_lag(&self) -> usize {
        match self.task {
            Task::Chain => CHAIN_COMMIT_LAG,
            _ => 0,
        }
    }
}
