// Zod would otherwise try to compile its checks, which the page's content policy forbids.
import { config } from 'zod';

config({ jitless: true });
