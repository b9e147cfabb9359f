/**
 * The start of the shared memory: the thread pool's control words, then the running kernel's arguments.
 * No field lies below HEAP, so a small constant may be split off an index without the rest going negative.
 */
export const ARGUMENTS = 1024;
export const HEAP = 65_536;

/** Each thread's room for block-local and private arrays. */
export const THREAD_BYTES = 1 << 20;
