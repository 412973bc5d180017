/** Browsers show an APNG or WebP frame of 10 ms or less for 100 ms. */
export const FASTEST_BROWSER_FPS = 90;
