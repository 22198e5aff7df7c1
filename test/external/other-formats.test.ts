// FLAC, AIFF and Ogg as other programs read ours, and the formats that go through ffmpeg.
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { readAudio, writeAudio } from 'specenv/node';
import { beforeAll, describe, expect, it } from 'vitest';
import { asFile } from '../support/audio-files.js';
import { FFMPEG, interleave, sound, toolsIn } from '../support/audio-tools.js';
import { COMMAND, scratch } from '../support/command.js';
import { snr } from '../support/signals.js';

const { folder, path, attempt, specenv } = scratch();
const { shell, READERS } = toolsIn(folder);
const SPECENV = `'${process.execPath}' '${COMMAND}'`;

beforeAll(() => writeAudio(path('in.wav'), sound(2), { format: 'pcm24' }));

describe('what we write', () => {
  it.each([
    ['pcm16', 1],
    ['pcm24', 2],
    ['pcm32', 2],
    ['pcm16', 6],
  ])('FLAC of %s in %i channels passes flac, exact and nearly as small', async (format, count) => {
    for (const name of ['a.wav', 'a.flac'])
      await writeAudio(path(name), sound(count, count === 1 ? 4096 * 130 + 1 : 60_001), { format });
    shell(
      'flac -stw a.flac && flac -sdf a.flac -o back.wav && flac -sf --no-padding --channel-map=none a.wav -o peer.flac',
    );
    expect(snr(READERS.libsndfile('a.wav'), READERS.libsndfile('back.wav'))).toBe(Infinity);
    expect(statSync(path('a.flac')).size / statSync(path('peer.flac')).size).toBeLessThan(1.02);
  });

  it.each(['pcm16', 'pcm24', 'pcm32', 'float32', 'float64'])('AIFF of %s', async (format) => {
    for (const name of ['a.wav', 'a.aiff'])
      await writeAudio(path(name), sound(1, 1001), { format });
    for (const read of [READERS.ffmpeg, READERS.libsndfile])
      expect(snr(read('a.wav'), read('a.aiff'))).toBe(Infinity);
  });

  it('Ogg Vorbis passes ogginfo, with its tags', async () => {
    await writeAudio(path('a.ogg'), sound(2), { metadata: { tags: { INAM: 'title' } } });
    expect(`${shell('ogginfo a.ogg')}`).toMatch(/^(?![\s\S]*WARNING)[\s\S]*TITLE=title/);
    expect(snr(interleave(sound(2)), READERS.libsndfile('a.ogg'))).toBeGreaterThan(25);
  });
});

it('reads Vorbis in WebM by itself', async () => {
  shell(`${FFMPEG} -i in.wav -c:a libvorbis -q:a 8 v.webm`);
  const found = interleave(await asFile(readFileSync(path('v.webm'))));
  expect(snr(READERS.ffmpeg('in.wav'), found.subarray(0, 60_002))).toBeGreaterThan(25);
});

describe('through ffmpeg', () => {
  it.each([
    ['-c:a aac', '-i x.m4a'],
    ['-c:a aac', 'concat:$(a) b.aac'],
    ['-c:a libmp3lame', 'mp3.wav'],
    ['-c:a alac', 'lossless.m4a'],
  ])('ffmpeg %s is read from a file named %s', async (flags, name) => {
    shell(`${FFMPEG} -i in.wav ${flags} './${name}'`);
    specenv('convert', '--format', 'float64', '-o', 'out.wav', '--', name);
    expect(snr(READERS.ffmpeg(`./${name}`), READERS.ffmpeg('out.wav'))).toBe(Infinity);
  });

  it.each(['m4a', 'aac'])('%s is read from a pipe', (extension) => {
    shell(`${FFMPEG} -stream_loop 9 -i in.wav a.${extension}`);
    shell(`cat a.${extension} | ${SPECENV} convert - -o out.wav --format float64`);
    expect(snr(READERS.ffmpeg(`a.${extension}`), READERS.ffmpeg('out.wav'))).toBe(Infinity);
  });

  it.each(['caf', 'au', 'wv', 'mka'])('24 bits come back whole from %s', async (extension) => {
    specenv('convert', 'in.wav', '-o', `a.${extension}`);
    const { channels, format } = await readAudio(path(`a.${extension}`));
    expect([format, snr(READERS.ffmpeg('in.wav'), interleave({ channels }))]).toEqual([
      'pcm24',
      Infinity,
    ]);
  });

  it.each(['mp3', 'm4a'])('%s is written in time with its source', async (extension) => {
    specenv('convert', 'in.wav', '-o', `./-y a.${extension}`);
    const found = interleave(await readAudio(path(`-y a.${extension}`)));
    expect(snr(READERS.ffmpeg('in.wav'), found.subarray(0, 60_002))).toBeGreaterThan(20);
  });

  it('a change of rate is warned of, and one of channels refused', async () => {
    expect(specenv('convert', 'in.wav', '-o', 'a.opus').stderr).toMatch(/is at 48000 Hz/);
    writeFileSync(path('kept.mp3'), 'old');
    await expect(writeAudio(path('kept.mp3'), sound(6))).rejects.toThrow(/6 channels into 2/);
    expect(readFileSync(path('kept.mp3'), 'utf8')).toBe('old');
    expect(readdirSync(folder).filter((name) => name.endsWith('.tmp'))).toEqual([]);
  });

  it('a film is not replaced by its sound', () => {
    shell(`${FFMPEG} -f lavfi -i color=s=16x16:d=0.5 -i in.wav -c:v mpeg4 film.mp4`);
    expect(attempt('convert', 'film.mp4', '-o', 'film.mp4').stderr).toMatch(
      /lose its other tracks/,
    );
  });

  it.each([
    ['joined.m4a', `${FFMPEG} -i in.wav 1.m4a; cat 1.m4a 1.m4a`, /is not replaced/],
    ['alac.m4a', `${FFMPEG} -i in.wav -c:a alac 1.m4a; cat 1.m4a`, /lose its lossless coding/],
    ['cut.caf', `${FFMPEG} -i in.wav 1.caf; head -c 30000 1.caf`, /is damaged/],
    ['cut.au', 'sox in.wav 1.au; head -c 30003 1.au', /is cut short/],
    ['two.aac', `${FFMPEG} -i in.wav 1.aac -ar 8000 2.aac; cat 1.aac 2.aac`, /change part-way/],
    [
      'gap.webm',
      `${FFMPEG} -i in.wav -af "aselect='not(between(t,0.1,0.5))'" -f webm -`,
      /no sound for 0\.[34]/,
    ],
  ])('%s is not converted in place without a word', (name, line, message) => {
    shell(`(${line}) > ${name}`);
    expect(attempt('convert', name, '-o', name).stderr).toMatch(message);
  });

  it('four channels go to Opus, and a sound too short for its coding is refused', async () => {
    await writeAudio(path('four.opus'), sound(4), { onWarning() {} });
    expect((await readAudio(path('four.opus'))).channels).toHaveLength(4);
    await expect(writeAudio(path('none.mp3'), sound(1, 0))).rejects.toThrow(/cannot hold/);
  });

  it('bare samples are not guessed at, and the advice converts them', () => {
    shell(`${FFMPEG} -i in.wav -ac 1 -f s16le bare.sw; rm -f converted.wav`);
    const { stderr } = attempt('vocode', 'bare.sw', '-o', 'x.wav');
    shell(stderr.match(/ffmpeg .*/)[0]);
    expect(READERS.ffmpeg('converted.wav')).toHaveLength(30_001);
  });

  it('without it, both directions give advice', () => {
    shell(`${FFMPEG} -i in.wav memo.m4a`);
    const without = (...words) =>
      `${spawnSync(process.execPath, [COMMAND, 'convert', ...words], { cwd: folder, env: {} }).stderr}`;
    expect(without('memo.m4a', '-o', 'x.wav')).toMatch(/is MP4 or M4A.*\n.*ffmpeg -i memo\.m4a/);
    expect(without('in.wav', '-o', 'x.mp3')).toMatch(/needs ffmpeg/);
  });
});
