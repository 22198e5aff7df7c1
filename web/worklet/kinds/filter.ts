import {
  createLiveFilter,
  type LiveFilter,
  liveFilterControls,
} from '../../../synthesis/moving/live-filter.js';
import type { NodeKind } from '../kind.js';

export const kind: NodeKind<LiveFilter> = {
  name: 'specenv-filter',
  mainInput: 0,
  controls: liveFilterControls,
  create: (format, options, track) => createLiveFilter(track, format, options),
  obey(filter, request, delaySeconds) {
    if (request.type === 'track') filter.setTrack(request.track, delaySeconds);
    else if (request.type === 'schedule') filter.scheduleTrack(request.track, delaySeconds);
    else if (request.type === 'cancel') filter.cancelScheduledTracks(delaySeconds);
  },
};
