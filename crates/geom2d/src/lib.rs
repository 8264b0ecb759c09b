//! Validated planar polygons and their exact overlap with disks and squares.
