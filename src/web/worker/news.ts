import type { News } from '../protocol.ts';

export function announce(news: News): void {
  postMessage({ news });
}

export function reportProgress(label: string, fraction?: number): void {
  announce({ type: 'progress', label, fraction });
}
