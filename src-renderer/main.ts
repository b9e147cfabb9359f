import './design/base.css';
import { createPinia } from 'pinia';
import { createApp } from 'vue';
import App from './App.vue';
import { startStudio } from './bridge/start';
import { registerCommands } from './commands/registry';
import { toast } from './design/toasts';
import { graphCommands } from './graph/commands';
import { editingCommands } from './graph/edit-commands';
import { layoutCommands } from './layout/commands';
import { shelfCommands } from './shelf/commands';

const app = createApp(App).use(createPinia());
app.config.errorHandler = (error) => {
  console.error(error);
  toast(error instanceof Error ? error.message : String(error), 'error');
};
registerCommands([...editingCommands(), ...graphCommands(), ...shelfCommands, ...layoutCommands]);
await startStudio();
app.mount('#app');
