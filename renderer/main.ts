import '@fontsource-variable/inter/wght.css';
import '@fontsource-variable/jetbrains-mono/wght.css';
import './shell/tokens.css';
import './shell/elements.css';
import { mount } from 'svelte';
import Application from './shell/Application.svelte';

// A canvas does not redraw when a font arrives, so plots need theirs from the start.
await document.fonts.load('12px "Inter Variable"', 'aλ');
mount(Application, { target: document.body });
