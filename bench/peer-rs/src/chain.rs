//! Blocks of contract calls. The Java classes `ChainState` and `ContractCall` explain the shape.

use crate::{accounts::hash, block::Block, measure::Workload, random::SplitMix, Job, Key, Store};
use anyhow::Result;
use std::ops::Range;

const SEED: u64 = 1;
const ACCOUNTS: usize = 0;
const INDEX_BITS: u32 = 40;
const NEVER: u64 = 1 << (INDEX_BITS - 1);
const KEYS_PER_CONTRACT: u64 = 512;
const SMALLEST_CONTRACT: u64 = 24;

const MIN_VALUE_BYTES: u64 = 8;
const MAX_VALUE_BYTES: u64 = 300;
const LONG_VALUE_BYTES: u64 = 24 << 10;
const LONG_VALUE_ODDS: u64 = 4096;

const READS: usize = 20;
const WRITES: usize = 5;
const CREATED_OR_DELETED: usize = 4;
const FIRST_OTHER_SLOT: usize = 14;
const REVERT_ODDS: u64 = 20;
const KINDS: u64 = 9;
const FIRST_DELETING_KIND: u64 = 5;

/// The ids that exist: those of the accounts, and then those of each contract's slots.
pub struct ChainState(Vec<Range<u64>>);

impl ChainState {
    pub fn new(keys: u64) -> Self {
        let contracts = keys / KEYS_PER_CONTRACT;
        let slots = (1..=contracts).map(|owner| SMALLEST_CONTRACT * contracts / owner);
        let accounts = keys - slots.clone().sum::<u64>();
        let sizes = [accounts].into_iter().chain(slots).enumerate();
        Self(sizes.map(|(o, size)| id(o, 0)..id(o, size)).collect())
    }

    pub fn accounts(&self) -> u64 {
        self.size(ACCOUNTS)
    }

    /// How many slots each contract has. They share the first eight bytes of their keys.
    pub fn contract_sizes(&self) -> impl Iterator<Item = u64> + '_ {
        (1..self.0.len()).map(|owner| self.size(owner))
    }

    fn size(&self, owner: usize) -> u64 {
        self.0[owner].end - self.0[owner].start
    }
}

fn id(owner: usize, index: u64) -> u64 {
    (owner as u64) << INDEX_BITS | index
}

fn key(id: u64) -> Key {
    let mut key = hash(id);
    let owner = id >> INDEX_BITS;
    if owner != ACCOUNTS as u64 {
        key[..8].copy_from_slice(&SplitMix(owner).next().to_be_bytes());
    }
    key
}

fn value(seed: u64) -> Vec<u8> {
    let mut random = SplitMix(seed);
    let length = match random.below(LONG_VALUE_ODDS) {
        0 => LONG_VALUE_BYTES,
        _ => MIN_VALUE_BYTES + random.below(MAX_VALUE_BYTES - MIN_VALUE_BYTES + 1),
    };
    random.bytes(length as usize)
}

struct ContractCall {
    keys: [Key; READS],
    deletes: bool,
    reverts: bool,
    value_seed: u64,
}

impl ContractCall {
    fn draw(random: &mut SplitMix, state: &mut ChainState) -> Self {
        let contract = random.zipf(state.0.len() as u64 - 1) as usize;
        let kind = random.below(KINDS);
        let owner = if kind == 0 { ACCOUNTS } else { contract };
        let deletes = kind >= FIRST_DELETING_KIND && state.size(contract) > 1;
        let reverts = random.below(REVERT_ODDS) == 0;
        let value_seed = random.next();
        let keys = std::array::from_fn(|i| {
            key(match i {
                CREATED_OR_DELETED if deletes => state.0[owner].start,
                CREATED_OR_DELETED => state.0[owner].end,
                5 if deletes => id(contract, NEVER + random.below(NEVER)),
                6 => id(ACCOUNTS, NEVER + random.below(NEVER)),
                2 | 3 | 5 | FIRST_OTHER_SLOT.. => {
                    state.0[contract].start + random.below(state.size(contract))
                }
                _ => random.zipf(state.accounts()) - 1,
            })
        });
        if !reverts && deletes {
            state.0[owner].start += 1;
        } else if !reverts {
            state.0[owner].end += 1;
        }
        Self {
            keys,
            deletes,
            reverts,
            value_seed,
        }
    }
}

pub struct ChainWorkload<'a> {
    job: &'a Job,
    state: ChainState,
    random: SplitMix,
    checksum: i64,
}

impl<'a> ChainWorkload<'a> {
    pub fn new(job: &'a Job) -> Self {
        Self {
            job,
            state: ChainState::new(job.scale.accounts),
            random: SplitMix(SEED),
            checksum: 0,
        }
    }

    async fn run<S: Store>(&mut self, call: &ContractCall, block: &mut Block<S>) -> Result<()> {
        block.begin_transaction();
        for key in call.keys {
            self.digest(block.get(key).await?)?;
        }
        for (i, key) in call.keys[..WRITES].iter().enumerate() {
            let puts = i != CREATED_OR_DELETED || !call.deletes;
            let value = puts.then(|| value(call.value_seed.wrapping_add(i as u64)));
            block.write(*key, value.as_deref())?;
        }
        block.end_transaction(call.reverts);
        Ok(())
    }

    fn digest(&mut self, value: Option<&[u8]>) -> Result<()> {
        let mut add = |word| self.checksum = self.checksum.wrapping_mul(31).wrapping_add(word);
        add(value.map_or(-1, |value| value.len() as i64));
        let value = value.unwrap_or_default();
        for at in (0..value.len()).step_by(8) {
            let word = &value[at.min(value.len() - 8)..][..8];
            add(i64::from_be_bytes(word.try_into()?));
        }
        Ok(())
    }
}

impl Workload for ChainWorkload<'_> {
    fn ids(&self) -> impl Iterator<Item = u64> {
        self.state.0.iter().cloned().flatten()
    }

    fn key(&self, id: u64) -> Key {
        key(id)
    }

    fn initial_value(&self, id: u64) -> Vec<u8> {
        value(id)
    }

    fn shared_bytes(&self) -> usize {
        0
    }

    async fn execute<S: Store>(&mut self, block: &mut Block<S>) -> Result<()> {
        let calls: Vec<_> = (0..self.job.scale.block_size)
            .map(|_| ContractCall::draw(&mut self.random, &mut self.state))
            .collect();
        if self.job.variant.batched {
            let keys = |range: Range<usize>| {
                let keys = calls.iter().flat_map(|call| &call.keys[range.clone()]);
                keys.copied().collect()
            };
            block.prefetch(keys(0..WRITES), keys(WRITES..READS)).await?;
        }
        for call in &calls {
            self.run(call, block).await?;
        }
        Ok(())
    }

    fn checksum(&self) -> i64 {
        self.checksum
    }
}
