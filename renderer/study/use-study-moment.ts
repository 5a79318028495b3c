import { useReplayStore } from '../replay/replay-store.ts';
import { useNavigationStore } from '../stores/navigation.ts';
import { originAt } from './origin.ts';
import { useStudyStore } from './study-store.ts';

/** Takes the replayed moment into study mode. Where that would give up changes, or cannot be done, it asks. */
export function useStudyMoment(): () => void {
  const replay = useReplayStore();
  const navigation = useNavigationStore();
  const study = useStudyStore();
  return () => {
    replay.pause();
    const origin = replay.state && originAt(replay.state, 'the replay');
    if (origin && !study.isChanged) study.begin(origin);
    else study.dialog = 'start';
    navigation.page = 'study';
  };
}
