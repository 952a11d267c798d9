//! Blocks of transfers between accounts, or of blind writes.

use crate::{block::Block, measure::Workload, random::SplitMix, Job, Key, Store, Task};
use anyhow::{Context, Result};
use sha2::{Digest, Sha256};

const SEED: u64 = 1;
const OPENING_BALANCE: u64 = 1_000_000;
const MAX_AMOUNT: u64 = 100;
const WRITTEN_VALUE_BYTES: usize = 32;
const PREFIX: [u8; 8] = *b"accounts";

pub fn hash(number: u64) -> Key {
    Sha256::digest(number.to_be_bytes()).into()
}

pub struct AccountWorkload<'a> {
    job: &'a Job,
    accounts: u64,
    random: SplitMix,
    checksum: i64,
}

impl<'a> AccountWorkload<'a> {
    pub fn new(job: &'a Job) -> Self {
        Self {
            job,
            accounts: job.scale.accounts,
            random: SplitMix(SEED),
            checksum: 0,
        }
    }

    async fn transfer<S: Store>(&mut self, block: &mut Block<S>) -> Result<()> {
        let mut postings = Vec::with_capacity(2 * self.job.scale.block_size);
        for _ in 0..self.job.scale.block_size {
            let (from, to) = (self.random_key(), self.random_key());
            let amount = 1 + self.random.below(MAX_AMOUNT) as i64;
            postings.extend([(from, -amount), (to, amount)]);
        }
        if self.job.variant.batched {
            let keys = postings.iter().map(|(key, _)| *key).collect();
            block.prefetch(keys, Vec::new()).await?;
        }
        for (key, amount) in postings {
            let value = block.get(key).await?.context("an account is missing")?;
            let balance = i64::from_be_bytes(value.try_into()?);
            self.checksum = self.checksum.wrapping_mul(31).wrapping_add(balance);
            block.write(key, Some(&(balance + amount).to_be_bytes()))?;
        }
        Ok(())
    }

    fn write<S: Store>(&mut self, block: &mut Block<S>) -> Result<()> {
        for _ in 0..self.job.scale.block_size {
            for key in [self.random_key(), self.key(self.accounts)] {
                block.write(key, Some(&self.random.bytes(WRITTEN_VALUE_BYTES)))?;
            }
            self.accounts += 1;
        }
        Ok(())
    }

    fn random_key(&mut self) -> Key {
        let account = self.random.below(self.accounts);
        self.key(account)
    }
}

impl Workload for AccountWorkload<'_> {
    fn ids(&self) -> impl Iterator<Item = u64> {
        0..self.accounts
    }

    fn key(&self, account: u64) -> Key {
        let mut key = hash(account);
        key[..self.shared_bytes()].copy_from_slice(&PREFIX[..self.shared_bytes()]);
        key
    }

    fn initial_value(&self, account: u64) -> Vec<u8> {
        (OPENING_BALANCE + account).to_be_bytes().to_vec()
    }

    fn shared_bytes(&self) -> usize {
        usize::from(self.job.variant.prefixed) * PREFIX.len()
    }

    async fn execute<S: Store>(&mut self, block: &mut Block<S>) -> Result<()> {
        match self.job.task {
            Task::Writes => self.write(block),
            _ => self.transfer(block).await,
        }
    }

    fn checksum(&self) -> i64 {
        self.checksum
    }
}
