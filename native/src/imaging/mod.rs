//! Between visibilities and images by w-gridding (Arras, Reinecke, Westermann & Enßlin 2021): the
//! NUFFT's kernel spreads each sample over u, v and a few planes of w. A call does one plane, so
//! that threads can share them out. The `plan` is made in TypeScript.

mod band;
pub mod binding;
mod classic;
mod correction;
mod pieces;
mod plan;
mod plane;
mod screen;
mod semicircle;
mod stage;
mod tile;
