//! The control operators: the forms of Core that look at the continuation or change it.
//!
//! The table in this file is their one description. The expander, the CPS pass, the pretty-printer,
//! the machines and the tools all ask it for an operator's name, operands and [`ControlEffect`].
//! A new operator needs a row here, and its two implementations: a rule in the machine's `control`
//! module, and a procedure of the same name in `cps-runtime.scm`.

/// What a control operator does to the continuation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ControlEffect {
    /// It only looks at a continuation, and returns at once.
    Query,
    /// It pushes a metacontinuation frame, and calls a thunk inside it.
    Push,
    /// It discards the innermost `%wind` and all that is inside it, and calls a receiver.
    Pop,
    /// It passes the continuation to a receiver, and leaves the continuation as it was.
    Capture,
    /// It discards the continuation up to a prompt.
    Abort,
    /// It calls a captured continuation, and calls a thunk where that one expects a value.
    Resume,
    /// It passes a receiver the continuation up to a prompt, and discards that part.
    /// Such an operator has a [`Family`].
    CaptureAndAbort,
}

/// An operator in the style of `shift`, with the delimiter that goes with it. Two choices tell the
/// families apart (Dybvig, Peyton Jones and Sabry, "A monadic framework for delimited
/// continuations").
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Family {
    pub operator: Control,
    /// Whether the prompt stays in place while the receiver runs. If it does not, the operator
    /// aborts to the prompt with a thunk that calls the receiver.
    pub keeps_prompt: bool,
    /// Whether calling the captured continuation first pushes the family's delimiter.
    pub reinstates_prompt: bool,
    /// The macros for the default tag, such as `reset` and `shift`.
    plain: [&'static str; 2],
    /// The macros that take a tag, such as `reset-at` and `shift-at`.
    tagged: [&'static str; 2],
}

/// Derives [`Control`], its documentation and [`Family::ALL`] from the table below.
macro_rules! control_operators {
    (
        families {$(
            $(#[$family_help:meta])+
            $member:ident $capture:literal $delimiter:literal
                keeps_prompt: $keeps:literal, reinstates_prompt: $reinstates:literal;
        )*}
        others {$(
            $(#[$help:meta])+
            $other:ident $name:literal ($($operand:ident)*) $effect:ident;
        )*}
    ) => {
        /// A machine has a rule for each of these, and the library builds all other control from
        /// them. CPS turns each into a call of the runtime's procedure of the same name.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Control {
            $(#[doc = concat!("`(%", $capture, " tag receiver)`")] $(#[$family_help])+ $member,)*
            $(#[doc = concat!("`(", $name, $(" ", stringify!($operand),)* ")`")] $(#[$help])+ $other,)*
        }

        impl Control {
            pub const ALL: &[Control] = &[$(Control::$member,)* $(Control::$other,)*];

            pub const fn name(self) -> &'static str {
                match self {
                    $(Control::$member => concat!("%", $capture),)*
                    $(Control::$other => $name,)*
                }
            }

            pub const fn arity(self) -> usize {
                match self {
                    $(Control::$member)|* => 2,
                    $(Control::$other => <[&str]>::len(&[$(stringify!($operand)),*]),)*
                }
            }

            #[inline(always)]
            pub const fn effect(self) -> ControlEffect {
                match self {
                    $(Control::$member)|* => ControlEffect::CaptureAndAbort,
                    $(Control::$other => ControlEffect::$effect,)*
                }
            }

            #[inline(always)]
            pub const fn family(self) -> Option<Family> {
                match self {
                    $(Control::$member => Some(Family {
                        operator: Control::$member,
                        keeps_prompt: $keeps,
                        reinstates_prompt: $reinstates,
                        plain: [$delimiter, $capture],
                        tagged: [concat!($delimiter, "-at"), concat!($capture, "-at")],
                    }),)*
                    _ => None,
                }
            }
        }

        impl Family {
            pub const ALL: &[Family] = &[$(Control::$member.family().unwrap()),*];
        }
    };
}

control_operators! {
    families {
        /// is the operator of Danvy and Filinski, "Abstracting control".
        Shift "shift" "reset" keeps_prompt: true, reinstates_prompt: true;
        /// is the F of Felleisen, "The theory and practice of first-class prompts".
        Control "control" "prompt" keeps_prompt: true, reinstates_prompt: false;
        /// is `shift`, except that its receiver can reach the prompts further out.
        Shift0 "shift0" "reset0" keeps_prompt: false, reinstates_prompt: true;
        /// is `control`, except that its receiver can reach the prompts further out.
        Control0 "control0" "prompt0" keeps_prompt: false, reinstates_prompt: false;
    }
    others {
        /// calls the thunk under a prompt. An abort to the prompt removes it and calls `handler`.
        /// The handler `#t` (`reset0`) calls the one value as a thunk, and the handler `#f`
        /// (`reset`) does so under the same prompt again.
        Prompt "%prompt" (tag handler thunk) Push;
        /// tells whether the continuation has a prompt with the tag.
        HasPrompt "%prompt?" (tag) Query;
        /// captures what `%control` does, but discards nothing.
        Composable "%composable" (tag receiver) Capture;
        /// passes a list of values to the handler of the nearest prompt with the tag.
        Abort "%abort" (tag values) Abort;
        /// captures the continuation up to the top-level form.
        CallCC "%call/cc" (receiver) Capture;
        /// captures up to the prompt. Calling the continuation replaces what is inside the nearest
        /// such prompt, without leaving the extents that the old and the new part share.
        CallCCAt "%call/cc-at" (tag receiver) Capture;
        /// goes where a call of the continuation `k` would go, and calls the thunk there.
        CallIn "%call-in" (k thunk) Resume;
        /// calls the thunk inside `extent`, which is a fresh pair of a before and an after thunk.
        /// Jumps run those two. On a normal entry and return that is the caller's job. With `#f`
        /// for its before thunk, the extent is a continuation barrier: a jump into it calls the
        /// after thunk with `#f` instead, and a composable capture across it does so with `#t`.
        Wind "%wind" (extent thunk) Push;
        /// counts the `%wind`s in the continuation.
        WindDepth "%wind-depth" () Query;
        /// calls the thunk with a parameter bound. The key is a positive fixnum that names the
        /// parameter. Key 0 stands for all the bindings at once, and its value must come from
        /// `%bound`.
        Bind "%bind" (key value thunk) Push;
        /// gives the value of the innermost `%bind` of the key.
        Bound "%bound" (key default) Query;
        /// calls the thunk with `entry` put on the list of exception handlers.
        Handle "%handle" (entry thunk) Push;
        /// calls the thunk with `entry` taken off the list of handlers, if it is the first there.
        Mask "%mask" (entry thunk) Push;
        /// gives the handlers' entries that are in force, innermost first.
        Handlers "%handlers" () Query;
        /// calls the thunk in tail position, with a continuation mark on the current frame.
        Mark "%mark" (key value thunk) Push;
        /// gives the *mark chain* of the continuation: a list with a vector `#(marks tag #f)` for
        /// each prompt and each frame that has marks, innermost first. `marks` is an association
        /// list, or `#f` for a prompt. The last element is free for the library's use.
        MarkChain "%mark-chain" () Query;
        /// gives `(sort tag . mark-chain)` for a captured continuation, which was captured up to
        /// `tag`. The sort is `composable`, `delimited` if a call pushes a prompt, or `replacing`.
        /// For the last two, the chain ends with that prompt.
        Describe "%describe" (k) Query;
        /// leaves the innermost `%wind` for good, and passes its after thunk to the receiver, or
        /// `#f` if there is none. `exit` is built on it.
        LeaveWind "%leave-wind" (receiver) Pop;
    }
}

impl Control {
    pub fn named(name: &str) -> Option<Control> {
        Control::ALL.iter().copied().find(|control| control.name() == name)
    }

    pub fn is_query(self) -> bool {
        self.effect() == ControlEffect::Query
    }

    /// Whether its last operand is a thunk or a receiver, which it calls and does not keep.
    pub fn calls_last_operand(self) -> bool {
        !matches!(
            self.effect(),
            ControlEffect::Query | ControlEffect::Abort | ControlEffect::Resume
        )
    }
}

/// One of the macros through which a program uses a [`Family`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ControlMacro {
    pub name: &'static str,
    pub family: Family,
    /// It is the capture, such as `shift`, and binds a continuation. Otherwise it is the delimiter.
    pub is_capture: bool,
    /// Its first operand is a prompt tag.
    pub is_tagged: bool,
}

impl ControlMacro {
    /// Each delimiter comes just before its capture, and the tagged forms come last.
    pub fn all() -> impl Iterator<Item = ControlMacro> {
        [false, true].into_iter().flat_map(|is_tagged| {
            Family::ALL.iter().flat_map(move |&family| {
                let names = if is_tagged { family.tagged } else { family.plain };
                [(names[0], false), (names[1], true)].map(|(name, is_capture)| ControlMacro {
                    name,
                    family,
                    is_capture,
                    is_tagged,
                })
            })
        })
    }

    pub fn named(name: &str) -> Option<ControlMacro> {
        ControlMacro::all().find(|form| form.name == name)
    }

    /// The operator that a use of the macro expands into.
    pub fn operator(self) -> Control {
        if self.is_capture { self.family.operator } else { Control::Prompt }
    }

    /// How many operands come before the body: the tag, and the name for the continuation.
    pub fn operands_before_body(self) -> usize {
        usize::from(self.is_tagged) + usize::from(self.is_capture)
    }
}
