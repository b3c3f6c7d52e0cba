import { Saved } from '../../state/saved.svelte.ts';

export const skyTab = new Saved('sky-tab', { name: 'sources' });
