//! The Scheme half of the standard library: everything that may call back into the program.
