//! Finds the calls that led to a fault.

use super::Secd;
use super::dispatch::Pc;
use super::notes::{Whence, note_at, note_before, places_of};
use super::stack::Frame;
use crate::control::Next;
use crate::fault::Fault;
use crate::stop::{FRAMES_SEARCHED, Stop, waiting_in_cps};
use landin_frontend::cps::Style;

impl Secd {
    /// The instruction at `pc` has failed, and changed nothing.
    #[cold]
    #[inline(never)]
    pub(super) fn fail(&mut self, fault: Fault, pc: Pc, frame: Frame) -> Pc {
        let live = note_at(&self.rt.heap, pc).into_iter().flat_map(|(_, note)| note.live_slots());
        self.suspects = live.map(|slot| frame.get(slot)).collect();
        self.flush(frame);
        match self.recover(fault, Some(pc)) {
            Ok(next) => self.proceed(Ok(next)),
            Err(stop) => self.halt(Err(stop)),
        }
    }

    /// The stack is empty.
    #[cold]
    pub(super) fn recover(&mut self, fault: Fault, pc: Option<Pc>) -> Result<Next, Stop> {
        let (heap, suspects) = (&self.rt.heap, std::mem::take(&mut self.suspects));
        let places =
            |pc| note_at(heap, pc).into_iter().flat_map(|(notes, note)| notes.places(note));
        let last_call = places(self.last_call).next().map(|whence| whence.site);
        let running: Vec<_> = pc.into_iter().flat_map(places).collect();
        let here = running.first().copied().unwrap_or(Whence::NOWHERE);

        let frames = self.k.all_frames().take(FRAMES_SEARCHED);
        let notes = frames.filter_map(|frame| note_before(heap, Pc::from_value(frame.get(0))));
        let in_frames = notes.flat_map(|(notes, note)| notes.places(note));
        let is_cps = self.rt.options.style != Style::Direct;
        let continuations = is_cps.then(|| waiting_in_cps(suspects)).into_iter().flatten();
        let in_closures = continuations.filter_map(|signature| places_of(heap, signature));
        let in_closures = without_repeats(&running, in_closures);
        let waiting = running.iter().copied().skip(1).chain(in_frames).chain(in_closures);

        // The recursion of an inlined library procedure counts as one call.
        let mut previous = here;
        let is_new = move |whence: &Whence| {
            let previous = std::mem::replace(&mut previous, *whence);
            previous.site.span != whence.site.span || !(previous.is_library || whence.is_library)
        };
        let trace = self.rt.trace(here.site, last_call, waiting.filter(is_new).map(|w| w.site));
        self.rt.recover(fault, trace, &mut self.k)
    }
}

/// A continuation that was made in an inlined call names that call too. The call's own continuation
/// may have been inlined with it, or may come next; then it is left out. So is one that the running
/// code has made for the call that failed.
fn without_repeats(
    running: &[Whence],
    continuations: impl Iterator<Item = Vec<Whence>>,
) -> impl Iterator<Item = Whence> {
    let spans = |places: &[Whence]| places.iter().map(|w| w.site.span).collect::<Vec<_>>();
    let mut named = spans(running);
    let is_new = move |places: &Vec<Whence>| {
        let own = spans(places);
        let is_named = named.ends_with(&own);
        named = own[1..].to_vec();
        !is_named
    };
    continuations.filter(is_new).flatten()
}
