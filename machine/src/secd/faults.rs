//! Finds the calls that led to a fault.

use super::Secd;
use super::dispatch::Pc;
use super::notes::{Whence, note_at, note_before};
use super::stack::Frame;
use crate::control::Next;
use crate::fault::Fault;
use crate::stop::{FRAMES_SEARCHED, Site, Stop, sites_in_cps};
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
        let mut running = pc.into_iter().flat_map(places);
        let here = running.next().unwrap_or(Whence::NOWHERE).site;

        let frames = self.k.all_frames().take(FRAMES_SEARCHED);
        let notes = frames.filter_map(|frame| note_before(heap, Pc::from_value(frame.get(0))));
        let waiting = running.chain(notes.flat_map(|(notes, note)| notes.places(note)));
        // The recursion of an inlined library procedure counts as one call.
        let mut previous = here.span;
        let is_new = move |whence: &Whence| {
            std::mem::replace(&mut previous, whence.site.span) != whence.site.span
                || !whence.is_library
        };
        let waiting = waiting.filter(is_new).map(|whence| whence.site);

        let trace = match self.rt.options.style {
            Style::Direct => self.rt.trace(here, last_call, waiting),
            _ => {
                let is_here = |site: &Site| site.span == here.span;
                let sites = waiting.chain(sites_in_cps(suspects).skip_while(is_here));
                self.rt.trace(here, last_call, sites)
            }
        };
        self.rt.recover(fault, trace, &mut self.k)
    }
}
