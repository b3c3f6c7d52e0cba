import { homePath } from '../../formats/files/home.ts';
import { Project } from '../project/project.ts';
import type { Recorder } from '../recorded-run.ts';

export function ensureDemo(workers: Omit<Recorder, 'project'>): Promise<string> {
  void workers;
  Project.openOrCreate(homePath('demo')).close();
  return Promise.resolve(homePath('demo'));
}
