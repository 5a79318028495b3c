import './no-eval.ts';
import './styles/base.css';
import { createPinia } from 'pinia';
import { createApp } from 'vue';
import { connectGateway } from './gateway/connect.ts';
import { useLiveStore } from './stores/live.ts';
import RootWindow from './RootWindow.vue';

const app = createApp(RootWindow).use(createPinia());
const live = useLiveStore();
void live.attach(connectGateway((reason) => (live.unreachable = reason)));
app.mount('#app');
