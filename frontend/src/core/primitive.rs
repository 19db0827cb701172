//! Primitives: the first-order operations, which take no continuation and call no procedure.

/// What the front end knows of a primitive. The machine describes each one, hands the front end
/// this part of the description, and later finds the code by the name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Primitive {
    pub name: &'static str,
    pub min: u8,
    /// `None` if it takes any number of operands from `min` up.
    pub max: Option<u8>,
    /// It cannot fail, and it neither reads, changes nor allocates anything mutable.
    pub pure: bool,
}

impl Primitive {
    /// A reference to a primitive that says nothing but its name, for a pass that writes the call
    /// itself and so needs no check of the operands.
    pub const fn by_name(name: &'static str) -> Primitive {
        Primitive { name, min: 0, max: None, pure: false }
    }

    pub fn accepts(&self, count: usize) -> bool {
        count >= self.min.into() && self.max.is_none_or(|max| count <= max.into())
    }
}
