//! Work on all cores, with results in order and only a few batches in memory.

use std::ops::ControlFlow;
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::thread::Scope;

/// More threads than this only wait for the one that reads and writes.
const MOST_WORKERS: usize = 8;
/// Batches that one worker may have waiting or done.
const DEPTH: usize = 3;

/// Some virtual machines keep a short run's threads on one core. With cores to spare, the system chooses better.
#[cfg(all(feature = "cli", target_os = "linux"))]
fn take_own_core(position: usize, workers: usize) {
    let cores = core_affinity::get_core_ids().filter(|cores| cores.len() == workers).unwrap_or_default();
    _ = cores.get(position).copied().map(core_affinity::set_for_current);
}

#[cfg(not(all(feature = "cli", target_os = "linux")))]
fn take_own_core(_position: usize, _workers: usize) {}

/// Batches go to the workers in turn, and are collected in the same turn.
struct Pipeline<In, Out> {
    workers: Vec<(SyncSender<In>, Receiver<Out>)>,
    submitted: usize,
    collected: usize,
}

impl<In: Send, Out: Send> Pipeline<In, Out> {
    /// Each thread gets a worker of its own from `new_worker`.
    pub fn start<'scope, Work: FnMut(In) -> Out>(
        scope: &'scope Scope<'scope, '_>,
        new_worker: &'scope (impl Fn() -> Work + Sync),
    ) -> std::io::Result<Self>
    where
        In: 'scope,
        Out: 'scope,
    {
        let count = std::thread::available_parallelism().map_or(1, usize::from).min(MOST_WORKERS);
        let start_one = |position| {
            let ((to_worker, batches), (to_collector, results)) = (sync_channel::<In>(DEPTH), sync_channel(DEPTH));
            std::thread::Builder::new().spawn_scoped(scope, move || {
                take_own_core(position, count);
                batches.into_iter().map(new_worker()).try_for_each(|result| to_collector.send(result).map_err(drop))
            })?;
            Ok((to_worker, results))
        };
        Ok(Pipeline { workers: (0..count).map(start_one).collect::<std::io::Result<_>>()?, submitted: 0, collected: 0 })
    }

    /// Returns the oldest result if there is no room for the batch otherwise.
    pub fn submit(&mut self, batch: In) -> Option<Out> {
        let oldest = (self.submitted - self.collected >= DEPTH * self.workers.len()).then(|| self.collect()).flatten();
        if let Some((to_worker, _)) = self.workers.get(self.submitted % self.workers.len()) {
            // A worker that is gone shows when its result is collected, or when the scope ends.
            _ = to_worker.send(batch);
        }
        self.submitted += 1;
        oldest
    }

    /// The oldest result that is outstanding.
    pub fn collect(&mut self) -> Option<Out> {
        let (_, results) =
            self.workers.get(self.collected % self.workers.len()).filter(|_| self.collected < self.submitted)?;
        self.collected += 1;
        results.recv().ok()
    }
}

type Flow<E> = Result<ControlFlow<()>, E>;

/// `produce` submits batches, and `consume` gets their results in order; either may end the work.
pub fn stream<In: Send, Out: Send, Work: FnMut(In) -> Out, E>(
    new_worker: &(impl Fn() -> Work + Sync),
    produce: impl FnOnce(&mut dyn FnMut(In) -> Flow<E>) -> Result<(), E>,
    mut consume: impl FnMut(Out) -> Flow<E>,
) -> Result<(), E> {
    std::thread::scope(|scope| {
        let Ok(mut pipeline) = Pipeline::start(scope, new_worker) else {
            let mut work = new_worker();
            return produce(&mut |batch| consume(work(batch)));
        };
        let mut flow = ControlFlow::Continue(());
        produce(&mut |batch| {
            flow = pipeline.submit(batch).map_or(Ok(ControlFlow::Continue(())), &mut consume)?;
            Ok(flow)
        })?;
        while let Some(result) = pipeline.collect().filter(|_| flow.is_continue()) {
            flow = consume(result)?;
        }
        Ok(())
    })
}

/// Like `map`, on all cores where threads are to be had.
pub fn map<In: Sync, Out: Send>(items: &[In], work: impl Fn(&In) -> Out + Sync) -> Vec<Out> {
    let new_worker = || &work;
    std::thread::scope(|scope| {
        let Some(mut pipeline) = (items.len() > 1).then(|| Pipeline::start(scope, &new_worker).ok()).flatten() else {
            return items.iter().map(&work).collect();
        };
        let mut results: Vec<Out> = items.iter().filter_map(|item| pipeline.submit(item)).collect();
        results.extend(std::iter::from_fn(|| pipeline.collect()));
        results
    })
}
