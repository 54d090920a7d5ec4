//! Results that are worked out once.

use std::collections::HashMap;
use std::hash::Hash;
use std::sync::{Mutex, PoisonError};

use crate::base::budget;

pub struct Memo<K, V>(Mutex<HashMap<K, V>>);

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Memo(Mutex::default())
    }
}

impl<K: Eq + Hash, V: Clone> Memo<K, V> {
    /// The lock is not held during `work`, which may ask for other results.
    pub fn get(&self, key: K, work: impl FnOnce() -> V) -> V {
        if let Some(known) = self.0.lock().unwrap_or_else(PoisonError::into_inner).get(&key) {
            return known.clone();
        }
        let value = work();
        // Once the budget is spent, results are made up, and another thread must not take them for true.
        if budget::spend(0) {
            self.0.lock().unwrap_or_else(PoisonError::into_inner).insert(key, value.clone());
        }
        value
    }

    /// For work that may come to ask for its own result, and then gets `open`.
    pub fn get_unless_open(&self, key: K, open: impl FnOnce() -> V, work: impl FnOnce() -> V) -> V
    where
        K: Copy,
    {
        self.get(key, || {
            self.0.lock().unwrap_or_else(PoisonError::into_inner).insert(key, open());
            work()
        })
    }

    /// For results that are large, and quick to work out again.
    pub fn keeping_at_most(&self, most: usize) -> &Self {
        let mut known = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if known.len() > most {
            known.clear();
        }
        self
    }
}
