//! Every notation round-trips.
