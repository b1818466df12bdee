import { browserPlatform, fetchFile } from './simulation/browser.ts';
import { libraryFor } from './simulation/library.ts';

export * from './public.ts';
export const { createSimulation, verify } = libraryFor(browserPlatform, fetchFile);
