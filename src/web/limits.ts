const MB = 2 ** 20;

/** The memory that the moments of a run may take. */
export const TIMELINE_BYTES = 256 * MB;
/** A larger run does not outlast a reload. */
export const STORED_RUN_BYTES = 128 * MB;
/** On a larger mesh, the sliders' shaders are compiled only when one is first moved. */
export const MOST_CELLS_ON_STANDBY = 250_000;
/** A link may come from anyone, so it builds no larger mesh without asking. */
export const MOST_CELLS_UNASKED = 500_000;
