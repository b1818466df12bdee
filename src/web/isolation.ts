import { remembered } from './dom.ts';

/**
 * Threads need two headers that a static host may not send. A service worker can add them, but only to a page that it
 * has served, so the page loads once more. A frame is isolated only if the page round it is.
 */
export async function isolate(): Promise<void> {
  if (
    crossOriginIsolated ||
    self !== top ||
    !navigator.serviceWorker ||
    remembered('sessionStorage', 'isolating') === 'tried'
  )
    return;
  try {
    await navigator.serviceWorker.register('./service-worker.js');
    await Promise.race([navigator.serviceWorker.ready, new Promise((_, reject) => setTimeout(reject, 3000))]);
    // Without this mark, a browser that never isolates would reload for ever.
    sessionStorage.setItem('trislope-isolating', 'tried');
    location.reload();
    await new Promise(() => undefined);
  } catch {
    // One thread will do.
  }
}
