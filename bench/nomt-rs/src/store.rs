//! How NOMT is driven: a session for each block, and an overlay for each that awaits its commit.

use crate::options;
use anyhow::Result;
use nomt::{HashAlgorithm, KeyReadWrite, Nomt, Overlay, Session, SessionParams};
use peer::{Job, Key, Store, Write};
use rayon::{prelude::*, ThreadPool, ThreadPoolBuilder};
use std::collections::VecDeque;

/// A read that misses the cache blocks its thread, so it takes many to keep a disk busy.
const MIN_READERS: usize = 16;

pub struct NomtStore<H> {
    // Fields are dropped in this order, and the session must end before the store does.
    session: Option<Session<H>>,
    /// The newest first.
    uncommitted: VecDeque<Overlay>,
    nomt: Nomt<H>,
    readers: ThreadPool,
    commit_lag: usize,
}

impl<H: HashAlgorithm> NomtStore<H> {
    pub fn open(job: &Job) -> Result<Self> {
        let readers = MIN_READERS.max(std::thread::available_parallelism()?.get());
        Ok(Self {
            session: None,
            uncommitted: VecDeque::new(),
            nomt: Nomt::open(options::of(job)?)?,
            readers: ThreadPoolBuilder::new().num_threads(readers).build()?,
            commit_lag: job.commit_lag(),
        })
    }

    fn begin_session(&self) -> Result<Session<H>> {
        let params = SessionParams::default().overlay(&self.uncommitted);
        let params = params.map_err(|e| anyhow::anyhow!("bad ancestors: {e:?}"))?;
        Ok(self.nomt.begin_session(params))
    }

    fn session(&mut self) -> Result<&Session<H>> {
        match self.session {
            Some(ref session) => Ok(session),
            None => Ok(self.session.insert(self.begin_session()?)),
        }
    }

    fn take_session(&mut self) -> Result<Session<H>> {
        self.session.take().map_or_else(|| self.begin_session(), Ok)
    }

    fn commit_all_but(&mut self, newest: usize) -> Result<()> {
        let kept = newest.min(self.uncommitted.len());
        let mut due = self.uncommitted.drain(kept..).rev();
        due.try_for_each(|overlay| overlay.commit(&self.nomt))
    }
}

impl<H: HashAlgorithm + Sync> Store for NomtStore<H> {
    type Value = Vec<u8>;

    /// Writes that go through io_uring are in no count of write calls.
    const WRITE_COUNTER: &'static str = "write_bytes";

    fn value(bytes: &[u8]) -> Result<Vec<u8>> {
        Ok(bytes.to_vec())
    }

    async fn read(&mut self, key: &Key) -> Result<Option<Vec<u8>>> {
        self.session()?.read(*key)
    }

    async fn read_all(
        &mut self,
        writable: &[Key],
        read_only: &[Key],
    ) -> Result<Vec<Option<Vec<u8>>>> {
        let session = self.take_session()?;
        // The trie's pages then load beside the values.
        writable.iter().for_each(|key| session.warm_up(*key));
        let keys = writable.par_iter().chain(read_only);
        let read = || keys.map(|key| session.read(*key)).collect();
        let values = self.readers.install(read);
        self.session = Some(session);
        values
    }

    fn will_write(&mut self, key: &Key) -> Result<()> {
        self.session()?.warm_up(*key);
        Ok(())
    }

    /// With no witness to make, NOMT need not be told of reads.
    async fn end_block(&mut self, writes: Vec<Write<Vec<u8>>>) -> Result<[u8; 32]> {
        let mut actuals: Vec<_> = writes
            .into_iter()
            .map(|write| (write.key, KeyReadWrite::Write(write.value)))
            .collect();
        actuals.sort_unstable_by_key(|(key, _)| *key);
        let finished = self.take_session()?.finish(actuals)?;
        let root = finished.root().into_inner();
        if self.commit_lag == 0 {
            finished.commit(&self.nomt)?;
        } else {
            self.uncommitted.push_front(finished.into_overlay());
            self.commit_all_but(self.commit_lag)?;
        }
        Ok(root)
    }

    /// A commit returns when every file is up to date: NOMT defers nothing.
    async fn settle(&mut self) -> Result<()> {
        self.commit_all_but(0)
    }
}
