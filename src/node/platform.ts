import type { Platform } from '../methods/backend.ts';
import { nodeThreads } from './threads.ts';
import { nodeGpu } from './webgpu.ts';

export const nodePlatform: Platform = { gpu: nodeGpu, threads: nodeThreads };
