import { pathToFileURL } from 'node:url';
import { entryPoint } from '../../tasks/framework/modules.ts';

// Electron starts here, inside its archive. The application is loaded from outside the archive, as
// the tasks and workers are, so that the process holds one copy of each module.
await import(pathToFileURL(entryPoint('hosts/electron/application')).href);
