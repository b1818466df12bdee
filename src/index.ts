import { browserPlatform, fetchFile } from './library/browser.ts';
import { libraryFor } from './library/library.ts';

export * from './public.ts';
export const { createSimulation, verify } = libraryFor(browserPlatform, fetchFile);
