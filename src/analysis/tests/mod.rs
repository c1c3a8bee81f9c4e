//! Tests of the analysis as a whole.

mod calibration;
mod promise;
