import {
  Cable,
  CircleQuestionMark,
  FlaskConical,
  ClipboardList,
  Gauge,
  History,
  Network,
  ScrollText,
  Settings,
  Shield,
  Table2,
  Zap,
} from '@lucide/vue';
import type { Component } from 'vue';
import EventsPage from '../events/EventsPage.vue';
import HandoverPage from '../handover/HandoverPage.vue';
import HelpPage from '../help/HelpPage.vue';
import LinkPage from '../link/LinkPage.vue';
import EstimatorPage from '../estimator/EstimatorPage.vue';
import ContingenciesPage from '../contingencies/ContingenciesPage.vue';
import OverviewPage from '../overview/OverviewPage.vue';
import SessionsPage from '../replay/SessionsPage.vue';
import SettingsPage from '../settings/SettingsPage.vue';
import type { Page } from '../stores/navigation.ts';
import StudyPage from '../study/StudyPage.vue';
import TablesPage from '../tables/TablesPage.vue';
import TrainerPage from '../trainer/TrainerPage.vue';

interface PageEntry {
  name: string;
  icon: Component;
  component: Component;
  /** It shows no session, and so works without one. The others take the `state` on show. */
  standalone?: boolean;
}

export const PAGES: Record<Page, PageEntry> = {
  overview: { name: 'Overview', icon: Network, component: OverviewPage },
  outages: { name: 'Contingencies', icon: Shield, component: ContingenciesPage },
  tables: { name: 'Tables', icon: Table2, component: TablesPage },
  events: { name: 'Events', icon: ScrollText, component: EventsPage },
  handover: { name: 'Hand-over', icon: ClipboardList, component: HandoverPage },
  link: { name: 'Link', icon: Cable, component: LinkPage },
  model: { name: 'State estimator', icon: Gauge, component: EstimatorPage },
  sessions: { name: 'Sessions', icon: History, component: SessionsPage, standalone: true },
  study: { name: 'Study', icon: FlaskConical, component: StudyPage, standalone: true },
  trainer: { name: 'Trainer', icon: Zap, component: TrainerPage },
  settings: { name: 'Settings', icon: Settings, component: SettingsPage },
  help: { name: 'Help', icon: CircleQuestionMark, component: HelpPage, standalone: true },
};
