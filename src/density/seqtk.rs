//! The rule of `seqtk gc`.
