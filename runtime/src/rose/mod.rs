//! ROSE.
