//! Work on all cores, within one budget however many there are.
//!
//! Each thread has a small share, which is enough for any usual contract. What needs more is done again by the calling
//! thread alone, with the whole allowance.

use super::budget::{self, Allowance};
use super::diagnostic::Diagnostic;
use super::parallel;

/// Those of all threads together are a quarter of the allowance.
fn share() -> Allowance {
    Allowance::WHOLE.share(4 * parallel::threads())
}

type Flow = parallel::Flow<Diagnostic>;

struct Rationed<Work> {
    work: Work,
    allowance: Allowance,
}

impl<Work> Rationed<Work> {
    fn run<In, Out>(&mut self, batch: &In) -> Result<Out, Diagnostic>
    where
        Work: FnMut(&In) -> Out,
    {
        self.allowance.run(|| (self.work)(batch))
    }
}

/// Like [`parallel::stream`]. A batch may be worked on twice, so a worker must change nothing but itself.
pub fn stream<In: Send, Out: Send, Work: FnMut(&In) -> Out>(
    new_worker: &(impl Fn() -> Work + Sync),
    produce: impl FnOnce(&mut dyn FnMut(In) -> Flow) -> Result<(), Diagnostic>,
    mut consume: impl FnMut(Out) -> Flow,
) -> Result<(), Diagnostic> {
    let share = share();
    let new_small_worker = || {
        let mut worker = Some(Rationed { work: new_worker(), allowance: share });
        move |batch: In| {
            let result = worker.as_mut().and_then(|worker| worker.run(&batch).ok());
            worker.take_if(|_| result.is_none());
            result.ok_or(batch)
        }
    };
    let mut large = None;
    parallel::stream(&new_small_worker, produce, |result| {
        let new_large_worker = || Rationed { work: new_worker(), allowance: Allowance::WHOLE };
        consume(result.or_else(|left_over| large.get_or_insert_with(new_large_worker).run(&left_over))?)
    })
}

/// Like [`parallel::map`], for items that each have an allowance of their own. An item may be worked on twice.
pub fn map<In: Sync, Out: Send>(items: &[In], work: impl Fn(&In) -> Out + Sync) -> Vec<Out> {
    if items.len() < 2 {
        return items.iter().map(work).collect();
    }
    let share = share();
    let small = parallel::map(items, |item| budget::within_share(share, || work(item)));
    small.into_iter().zip(items).map(|(result, item)| result.unwrap_or_else(|| budget::apart(|| work(item)))).collect()
}

#[cfg(test)]
mod tests {
    use std::ops::ControlFlow;

    use super::{Allowance, map, stream};
    use crate::base::budget;

    /// Each batch takes a third of the allowance. Gives those that were done.
    fn thirds(batches: u32, are_kept: bool) -> Result<Vec<u32>, Vec<u32>> {
        let (mut done, cost) = (Vec::new(), Allowance::WHOLE.share(3).units() - 1);
        let work = |batch: &u32| {
            let is_whole = if are_kept { budget::keeping(|| budget::spend(cost)).0 } else { budget::spend(cost) };
            if is_whole { *batch } else { u32::MAX }
        };
        let consume = |batch| {
            done.push(batch);
            Ok(ControlFlow::Continue(()))
        };
        match stream(&|| work, |submit| (0..batches).try_for_each(|batch| submit(batch).map(drop)), consume) {
            Ok(()) => Ok(done),
            Err(_) => Err(done),
        }
    }

    #[test]
    fn work_beyond_a_share_is_done_again_in_order() {
        assert_eq!(thirds(50, false), Ok((0..50).collect()));
    }

    #[test]
    fn each_item_may_take_the_whole_allowance() {
        let whole = Allowance::WHOLE.units();
        let fits = |cost: &usize| budget::within(|| budget::spend(*cost)).is_ok();
        assert_eq!(map(&[1, whole - 1, whole, 1, whole - 1], fits), [true, true, false, true, true]);
    }

    #[test]
    fn what_is_kept_counts_for_the_whole_list() {
        assert_eq!(thirds(50, true), Err(vec![0, 1, 2]));
    }
}
