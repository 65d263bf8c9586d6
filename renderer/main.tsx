import { createRoot } from 'react-dom/client';
import { App } from './shell/App';
import { listenForCommands } from './state/commands';
import { attempt } from './state/store';
import { startWorkbench } from './state/project';
import './styles/base.css';
import './styles/shell.css';
import './styles/views.css';

// The server has turned the link's token into a cookie; it need not stay on show.
if (location.search) history.replaceState(null, '', location.pathname);

createRoot(document.getElementById('root') as HTMLElement).render(<App />);
listenForCommands();
void attempt(startWorkbench);
