import type { Platform } from '../backends/backend.ts';
import { nodeGpu } from './webgpu.ts';

export const nodePlatform: Platform = { gpu: nodeGpu };
