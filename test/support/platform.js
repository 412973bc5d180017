// Tests that cannot run on Windows, by the reason. Each is used in the place of `test`.

import { test } from "vitest";

export const IS_WINDOWS = process.platform === "win32";

/** Windows has no signals to send: `kill` ends a process at once, so it cannot tidy up. */
export const testWithSignals = test.skipIf(IS_WINDOWS);

/** These need `sh`, for a script that stands in for ffmpeg or for `ulimit`. */
export const testWithShell = test.skipIf(IS_WINDOWS);

/** On Windows only an administrator can link to a file, and files have no POSIX modes. */
export const testWithLinks = test.skipIf(IS_WINDOWS);

/** The variables that name the folder for temporary files, on any system. */
export const temporaryIn = (folder) => ({ TMPDIR: folder, TEMP: folder, TMP: folder });
