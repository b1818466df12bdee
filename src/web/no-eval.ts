// Zod would otherwise try to compile its checks, which the page's content policy forbids. It reads this as it loads.
Object.assign(globalThis, { __zod_globalConfig: { jitless: true } });
