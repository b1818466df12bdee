import type { CaseData } from '../data/case-data.ts';
import { type DataSource, dataSource } from '../data/schema.ts';
import type { Setting } from '../data/surroundings.ts';
import type { CaseFile } from './case-file.ts';
import type { Case } from './schema.ts';

const SECTIONS = ['constants', 'equation', 'initial', 'boundaries', 'exact'] as const;

/** Reads the data that some sections of a case name, if any. Only then are the readers loaded. */
export async function loadData(
  { spec, path, readFile }: CaseFile,
  setting: Omit<Setting, 'path' | 'readFile'>,
  sections: readonly (keyof Case)[] = SECTIONS,
): Promise<CaseData | undefined> {
  const sources = new Map(sections.flatMap((section) => sourcesWithin(spec[section], section)));
  if (sources.size === 0) return undefined;
  const { CaseData } = await import('../data/case-data.ts');
  return CaseData.open(sources, { ...setting, path, readFile });
}

function sourcesWithin(part: unknown, where: string): [string, DataSource][] {
  if (typeof part !== 'object' || part === null) return [];
  return Object.entries(part).flatMap(([key, value]): [string, DataSource][] => {
    if (typeof value !== 'object') return [];
    const inner = Array.isArray(part) ? `${where}[${key}]` : `${where}.${key}`;
    const { data } = dataSource.safeParse(value);
    return data ? [[inner, data]] : sourcesWithin(value, inner);
  });
}
