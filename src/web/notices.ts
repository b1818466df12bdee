import { button, byId, element } from './dom.ts';
import { firstLine } from './format.ts';
import { Cancelled } from './remote.ts';

/** A notice replaces the one before it on the same topic. Those about the machine outlast the case. */
type Topic = 'error' | 'machine' | 'device' | 'case' | 'action' | 'storage';

const shown = new Map<Topic, HTMLElement>();

export function notify(topic: Topic, message: string, action?: HTMLElement): void {
  withdraw(topic);
  const close = Object.assign(
    button('×', () => withdraw(topic)),
    { ariaLabel: 'Dismiss' },
  );
  const notice = element(
    'p',
    { className: `notice ${topic}`, role: topic === 'error' ? 'alert' : 'status' },
    element('span', {}, message, action),
    close,
  );
  shown.set(topic, notice);
  byId('notices').append(notice);
}

export function withdraw(...topics: Topic[]): void {
  for (const topic of topics) shown.get(topic)?.remove();
}

export function complain(error: unknown): void {
  if (!(error instanceof Cancelled)) notify('error', firstLine((error as Error).message));
}

export function confirmLargeMesh(cells: string): Promise<boolean> {
  const dialog = byId<HTMLDialogElement>('question');
  byId('question-text').textContent =
    `This link asks for a mesh of at least ${cells}, which may take a while and much of this computer’s memory.`;
  dialog.returnValue = '';
  dialog.showModal();
  return new Promise((resolve) =>
    dialog.addEventListener('close', () => resolve(dialog.returnValue === 'yes'), { once: true }),
  );
}
