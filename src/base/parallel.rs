//! Work on all cores, with results in order and only a few batches in memory.
//!
//! The calling thread reads and writes, and takes batches too whenever it would have to wait. So there is one thread for
//! each core, and the same code serves where there are no threads.

use std::collections::VecDeque;
use std::ops::ControlFlow;
use std::sync::Mutex;
use std::sync::mpsc::{Receiver, Sender, SyncSender, TryRecvError, channel, sync_channel};

/// More than this only wait for the one that reads and writes.
const MOST_THREADS: usize = 8;
/// Batches that may be waiting or done, for each thread.
const DEPTH: usize = 4;

struct Task<In, Out> {
    batch: In,
    result: SyncSender<Out>,
}

impl<In, Out> Task<In, Out> {
    fn run(self, work: &mut impl FnMut(In) -> Out) {
        // Nobody waits for it once the work has been ended.
        _ = self.result.send(work(self.batch));
    }
}

/// Whichever thread is free takes the oldest.
type Tasks<In, Out> = Mutex<Receiver<Task<In, Out>>>;

struct Pipeline<'t, In, Out, Work> {
    submit: Sender<Task<In, Out>>,
    tasks: &'t Tasks<In, Out>,
    /// The oldest first.
    outstanding: VecDeque<Receiver<Out>>,
    most_outstanding: usize,
    own_work: Work,
}

impl<In, Out, Work: FnMut(In) -> Out> Pipeline<'_, In, Out, Work> {
    /// Returns the oldest result if there is no room for more.
    fn submit(&mut self, batch: In) -> Option<Out> {
        let (result, outstanding) = sync_channel(1);
        // The receiver outlives the pipeline.
        _ = self.submit.send(Task { batch, result });
        self.outstanding.push_back(outstanding);
        if self.outstanding.len() < self.most_outstanding { None } else { self.collect() }
    }

    /// The oldest result that is outstanding. A helper that has panicked shows when the scope ends.
    fn collect(&mut self) -> Option<Out> {
        let oldest = self.outstanding.pop_front()?;
        loop {
            match oldest.try_recv() {
                Err(TryRecvError::Empty) => {}
                result => return result.ok(),
            }
            // A helper that holds the lock is taking the next task, or waits for one.
            let Some(task) = self.tasks.try_lock().ok().and_then(|tasks| tasks.try_recv().ok()) else {
                return oldest.recv().ok();
            };
            task.run(&mut self.own_work);
        }
    }
}

fn help<In, Out>(tasks: &Tasks<In, Out>, mut work: impl FnMut(In) -> Out) {
    let next = || tasks.lock().ok()?.recv().ok();
    while let Some(task) = next() {
        task.run(&mut work);
    }
}

pub fn threads() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from).min(MOST_THREADS)
}

/// Each thread gets a worker of its own from `new_worker`.
fn with_pipeline<In: Send, Out: Send, Work: FnMut(In) -> Out, T>(
    new_worker: &(impl Fn() -> Work + Sync),
    drive: impl FnOnce(Pipeline<'_, In, Out, Work>) -> T,
) -> T {
    let (submit, tasks) = channel();
    let tasks = &Mutex::new(tasks);
    std::thread::scope(|scope| {
        let start = |_: &usize| std::thread::Builder::new().spawn_scoped(scope, || help(tasks, new_worker())).is_ok();
        let helpers = (1..threads()).take_while(start).count();
        let most_outstanding = if helpers == 0 { 1 } else { DEPTH * (helpers + 1) };
        drive(Pipeline { submit, tasks, outstanding: VecDeque::new(), most_outstanding, own_work: new_worker() })
    })
}

pub type Flow<E> = Result<ControlFlow<()>, E>;

/// `produce` submits batches, and `consume` gets their results in order; either may end the work.
pub fn stream<In: Send, Out: Send, Work: FnMut(In) -> Out, E>(
    new_worker: &(impl Fn() -> Work + Sync),
    produce: impl FnOnce(&mut dyn FnMut(In) -> Flow<E>) -> Result<(), E>,
    mut consume: impl FnMut(Out) -> Flow<E>,
) -> Result<(), E> {
    with_pipeline(new_worker, |mut pipeline| {
        let mut flow = ControlFlow::Continue(());
        produce(&mut |batch| {
            flow = pipeline.submit(batch).map_or(Ok(ControlFlow::Continue(())), &mut consume)?;
            Ok(flow)
        })?;
        while flow.is_continue()
            && let Some(result) = pipeline.collect()
        {
            flow = consume(result)?;
        }
        Ok(())
    })
}

/// Like `map`, on all cores where threads are to be had.
pub fn map<In: Sync, Out: Send>(items: &[In], work: impl Fn(&In) -> Out + Sync) -> Vec<Out> {
    with_pipeline(&|| &work, |mut pipeline| {
        let mut results: Vec<Out> = items.iter().filter_map(|item| pipeline.submit(item)).collect();
        results.extend(std::iter::from_fn(|| pipeline.collect()));
        results
    })
}

#[cfg(test)]
mod tests {
    use super::{ControlFlow, map, stream};

    #[test]
    fn results_keep_their_order_whatever_each_takes() {
        let items: Vec<u64> = (0..500).collect();
        let sum_up_to = |last: &u64| (0..=*last % 7 * 1_000).map(std::hint::black_box).sum::<u64>() + last;
        assert_eq!(map(&items, sum_up_to), items.iter().map(sum_up_to).collect::<Vec<_>>());
    }

    #[test]
    fn nothing_is_consumed_after_the_end() {
        let mut consumed = Vec::new();
        let produce = |submit: &mut dyn FnMut(u32) -> Result<ControlFlow<()>, ()>| {
            (0..).find(|batch| submit(*batch) != Ok(ControlFlow::Continue(()))).map(drop).ok_or(())
        };
        let consume = |result| {
            consumed.push(result);
            Ok(if result == 6 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) })
        };
        assert_eq!(stream(&|| |batch: u32| batch * 2, produce, consume), Ok(()));
        assert_eq!(consumed, [0, 2, 4, 6]);
    }
}
