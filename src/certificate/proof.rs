//! Runs the steps of a proof as they are read, a window at a time, with its subtrees on all threads.
//!
//! Where a subtree ends is only known once it is checked. So the writer indents it under its `branch`. That is a
//! hint and no part of the proof: a window that fails on several threads is run again on one, step by step.

use std::ops::Range;

use super::failure::{Failure, require};
use super::rules::Goal;
use super::scanner::Scanner;
use super::stack::Stack;
use super::step::{Index, Step};
use crate::base::parallel;
use crate::{Monitor, Progress};

/// The text of the steps that are in memory, for each thread.
const WINDOW_BYTES: usize = 1 << 20;
/// A subtree for one thread has at most this share of that thread's steps, so that all end together.
const SUBTREES_EACH: usize = 32;

/// Some consecutive steps.
#[derive(Default)]
struct Window {
    text: Vec<u8>,
    /// The place of each in `text`, and its indentation.
    steps: Vec<(Range<usize>, usize)>,
    /// The number of steps before these.
    before: u64,
}

/// A goal, the candidate to branch on, and the steps that should close the branch.
struct Subtree<'a>(Goal<'a>, Index, Range<usize>);

/// Opens a list of steps, and reads the text of the first.
pub(super) fn first_step(scanner: &mut Scanner) -> Result<Option<Vec<u8>>, Failure> {
    scanner.expect(b'[', "a list of steps")?;
    let mut text = Vec::new();
    if !scanner.has_item(true, b']')? {
        return Ok(None);
    }
    scanner.value(&mut text)?;
    Ok(Some(text))
}

/// Runs the `first` step and the rest of the list, which must close every goal. Returns their number.
pub(super) fn check(
    first: Option<Vec<u8>>,
    scanner: &mut Scanner,
    mut stack: Stack,
    monitor: &mut Monitor,
) -> Result<u64, Failure> {
    let (mut window, mut has_more) = (Window::default(), Ok(first.is_some()));
    if let Some(text) = first {
        window.steps.push((0..text.len(), scanner.indentation));
        window.text = text;
    }
    loop {
        window.check(&mut stack, monitor)?;
        if !has_more? {
            require!(
                stack.goals.is_empty(),
                "the proof ends with {} goal(s) still open",
                stack.goals.len()
            );
            return Ok(window.before + window.steps.len() as u64);
        }
        has_more = window.advance(scanner, WINDOW_BYTES * monitor.threads());
    }
}

impl Window {
    /// Moves on to the next steps, and tells whether the list goes on after them.
    fn advance(&mut self, scanner: &mut Scanner, bytes: usize) -> Result<bool, Failure> {
        self.before += self.steps.len() as u64;
        self.steps.clear();
        self.text.clear();
        while self.text.len().max(self.steps.len()) < bytes {
            if !scanner.has_item(false, b']')? {
                return Ok(false);
            }
            let start = self.text.len();
            scanner.value(&mut self.text)?;
            self.steps
                .push((start..self.text.len(), scanner.indentation));
        }
        Ok(true)
    }

    fn check(&self, stack: &mut Stack, monitor: &mut Monitor) -> Result<(), Failure> {
        if monitor.threads() > 1
            && let Ok(after) = self.run_divided(stack.clone(), monitor)
        {
            *stack = after;
            return Ok(());
        }
        self.run(0..self.steps.len(), stack, monitor)
    }

    fn step(&self, at: usize, stack: &Stack, monitor: &mut Monitor) -> Result<Step, Failure> {
        monitor.report(&Progress::new(
            "checking the proof",
            self.before + at as u64 + 1,
        ))?;
        stack.read(&self.text[self.steps[at].0.clone()])
    }

    fn run(
        &self,
        steps: Range<usize>,
        stack: &mut Stack,
        monitor: &mut Monitor,
    ) -> Result<(), Failure> {
        for at in steps {
            let outcome = self
                .step(at, stack, monitor)
                .and_then(|step| stack.apply(&step, monitor));
            if let Err(Failure::Invalid(reason)) = outcome {
                return Err(Failure::Invalid(format!(
                    "step {}: {reason}",
                    self.before + at as u64 + 1
                )));
            }
            outcome?;
        }
        Ok(())
    }

    /// Runs the top of the tree here, and then the subtrees that it passed over.
    fn run_divided<'a>(
        &self,
        mut stack: Stack<'a>,
        monitor: &mut Monitor,
    ) -> Result<Stack<'a>, Failure> {
        let longest = (self.steps.len() / (SUBTREES_EACH * monitor.threads())).max(2);
        let (mut subtrees, mut at) = (Vec::new(), 0);
        while at < self.steps.len() {
            let step = self.step(at, &stack, monitor)?;
            let is_outside = |(_, indentation): &(_, usize)| *indentation <= self.steps[at].1;
            let length = self.steps[at + 1..]
                .iter()
                .take(longest)
                .position(is_outside);
            at += 1;
            if let (&Step::Branch(index), Some(length @ 1..)) = (&step, length) {
                subtrees.push(Subtree(stack.top()?.clone(), index, at..at + length));
                stack.top()?.take(index)?;
                stack.settle(None);
                at += length;
            } else {
                stack.apply(&step, monitor)?;
            }
        }
        let version = stack.version;
        parallel::each(
            &subtrees,
            monitor,
            &|Subtree(goal, index, steps), monitor| {
                let mut stack = Stack {
                    goals: Vec::new(),
                    version,
                };
                stack.settle(Some(goal.clone().branch(*index, monitor)?));
                self.run(steps.clone(), &mut stack, monitor)?;
                require!(stack.goals.is_empty(), "the subtree goes on");
                Ok(())
            },
        )?;
        Ok(stack)
    }
}
