// Audio in and out, held against ffmpeg, sox, libsndfile and the reference encoders.
import { spawnSync } from 'node:child_process';
import { closeSync, openSync, readFileSync, statSync, writeSync } from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import { openAudio } from '../../node/read/read-audio.js';
import { writeAudio } from '../../node/write/write-audio.js';
import { SAMPLE_FORMATS } from '../../src/formats/audio/audio-file.js';
import { wavHeader } from '../../src/formats/audio/wav/wav-header.js';
import { asFile, asPipe } from '../support/audio-files.js';
import { FFMPEG, interleave, sound, toolsIn } from '../support/audio-tools.js';
import { COMMAND, scratch } from '../support/command.js';
import { snr } from '../support/signals.js';

const { folder, path } = scratch();
const EXACT = Infinity;
const { shell, READERS } = toolsIn(folder);

beforeAll(async () => {
  for (const count of [1, 2, 6])
    await writeAudio(path(`${count}.wav`), sound(count), { format: 'pcm24' });
});

describe('what other programs write', () => {
  const ffmpeg = (count, flags) => `${FFMPEG} -i ${count}.wav ${flags} made`;
  const piped = (count, flags) => `${FFMPEG} -i ${count}.wav ${flags} - | cat > made`;
  const each = (words, line) => words.split(' ').map((word) => [line(word), 'ffmpeg', EXACT]);
  const made = [
    ...each('u8 s16le s24le s32le s64le f32le f64le alaw mulaw', (c) =>
      ffmpeg(2, `-c:a pcm_${c} -f wav`),
    ),
    ...each('s8 u8 s16be s16le s24be s32be f32be f64be alaw mulaw', (c) =>
      ffmpeg(2, `-c:a pcm_${c} -f aiff`),
    ),
    ...each('wav flac', (format) => piped(2, `-f ${format}`)),
    // ffmpeg cannot read these two of its own files, so they are held against what went in.
    [piped(2, '-c:a pcm_s24be -f aiff'), 'the source', EXACT],
    [piped(2, '-c:a pcm_s24le -rf64 always -f wav'), 'the source', EXACT],
    ...each('1 2 6', (count) => ffmpeg(count, '-f flac')),
    ...each('1 2', (count) => ffmpeg(count, '-c:a adpcm_ima_qt -f aiff')),
    [ffmpeg(6, '-c:a pcm_s24le -rf64 always -write_bext 1 -f wav'), 'ffmpeg', EXACT],
    [ffmpeg(2, '-c:a adpcm_ms -f wav'), 'libsndfile', EXACT],
    [ffmpeg(2, '-c:a adpcm_ima_wav -f wav'), 'libsndfile', EXACT],
    ['sox 1.wav -e ms-adpcm -t wav made', 'libsndfile', EXACT],
    ['sox 2.wav -e ima-adpcm -t wav made', 'libsndfile', EXACT],
    ['sox 2.wav -B -b 16 -t wav made', 'sox', EXACT],
    ['sox 2.wav -B -t wav made', 'sox', EXACT],
    ['sox 2.wav -t aifc made', 'sox', EXACT],
    ['sox 2.wav -t wav - trim 0 silence 1 0 0 | cat > made', 'sox', EXACT],
    ['sox 2.wav -t aiff - trim 0 silence 1 0 0 | cat > made', 'sox', EXACT],
    ['sox 2.wav -b 8 -t flac made', 'sox', EXACT],
    ['sndfile-convert -float32 2.wav x.rf64 && mv x.rf64 made', 'libsndfile', EXACT],
    ['sndfile-convert -pcm16 2.wav x.flac && mv x.flac made', 'libsndfile', EXACT],
    ['flac -f -8 -b 16384 --lax 2.wav -o made', 'libsndfile', EXACT],
    ['flac -f -b 16 --lax 1.wav -o made', 'libsndfile', EXACT],
    // These frames leave their sample rate to the stream's description.
    [
      `${ffmpeg(1, '-ar 96001 -f wav')} && flac -f --lax made -o x.flac && mv x.flac made`,
      'ffmpeg',
      EXACT,
    ],
    [
      'sox 1.wav -b 16 -t raw - vol 0.01 | flac -f --lax --endian=little --sign=signed --channels=1 --bps=16 --sample-rate=700001 - -o made',
      'ffmpeg',
      EXACT,
    ],
    [ffmpeg(1, '-f mp3'), 'ffmpeg', 100],
    [ffmpeg(2, '-q:a 2 -ar 22050 -write_id3v1 1 -metadata title=x -f mp3'), 'ffmpeg', 100],
    [ffmpeg(1, '-ar 8000 -f mp3'), 'ffmpeg', 100],
    [piped(2, '-f mp3'), 'ffmpeg', 100],
    [ffmpeg(2, '-f mp2'), 'ffmpeg', 70],
    ['lame -V 4 2.wav made', 'ffmpeg', 100],
    ['lame -p -b 128 2.wav made', 'libsndfile', 100],
    [ffmpeg(1, '-c:a libvorbis -f ogg'), 'libsndfile', 120],
    [ffmpeg(6, '-c:a libvorbis -f ogg'), 'ffmpeg', 120],
    ['oggenc 2.wav -o made', 'libsndfile', 120],
    ...['1', '2', '6'].map((count) => [ffmpeg(count, '-f opus'), 'libopus', 90]),
    [piped(2, '-f webm'), 'libopus', 90],
    [ffmpeg(6, '-f webm'), 'libopus', 90],
    [ffmpeg(2, '-c:a pcm_f32le -f matroska'), 'ffmpeg', EXACT],
  ];

  it.each(made)('%s is read, and matches %s', async (line, reader, bar) => {
    shell(line);
    const expected = reader === 'the source' ? READERS.sox('2.wav') : READERS[reader]('made');
    for (const read of [asFile, asPipe]) {
      const audio = await read(readFileSync(path('made')));
      const found = interleave(audio);
      // Some readers keep the padding in the last block, which is no part of the sound.
      const padded = /adpcm|vorbis/.test(line) && found.length === 30_001 * audio.channels.length;
      expect(
        snr(padded ? expected.subarray(0, found.length) : expected, found),
      ).toBeGreaterThanOrEqual(bar);
      // On a pipe, ffmpeg gives AIFF the size of zero that a crash leaves.
      const unfinished = read === asFile && /ffmpeg.*aiff - /.test(line);
      expect(audio.warnings).toEqual(unfinished ? [expect.stringMatching(/never finished/)] : []);
    }
  });

  it('drops the lead-in of an Ogg stream that was cut from a longer one', async () => {
    shell(
      `${FFMPEG} -stream_loop 5 -i 1.wav long.ogg && ${FFMPEG} -ss 1.5 -i long.ogg -c copy cut.ogg`,
    );
    const [found] = (await asFile(readFileSync(path('cut.ogg')))).channels;
    const withLeadIn = READERS.ffmpeg('cut.ogg');
    expect(found.length).toBe(
      Number(
        shell('sndfile-info cut.ogg')
          .toString()
          .match(/Frames +: (\d+)/)[1],
      ),
    );
    expect(found.length).toBeLessThan(withLeadIn.length - 10_000);
    expect(snr(READERS.libsndfile('long.ogg').subarray(-found.length), found)).toBeGreaterThan(120);
  });

  it.each([
    ['-f ipod', 'M4A'],
    ['-f adts', 'AAC'],
    ['-f caf', 'CAF'],
    ['-f au', 'Sun AU'],
    ['-f w64', 'Wave64'],
    ['-c:a aac -f matroska', 'AAC'],
    ['-f asf', 'Windows Media'],
    ['-f wv', 'WavPack'],
    ['-f ac3', 'AC-3'],
    ['-c:a flac -f ogg', 'Ogg FLAC'],
    ['-c:a libmp3lame -f wav', 'holds MP3'],
  ])('ffmpeg %s is named as %s, with a line that converts it', async (flags, name) => {
    shell(`${FFMPEG} -i 2.wav ${flags} in.wav; rm -f converted.wav`);
    const { message } = await asFile(readFileSync(path('in.wav'))).catch((error) => error);
    expect(message).toContain(name);
    shell(message.match(/ffmpeg .*/)[0]);
    expect((await asFile(readFileSync(path('converted.wav')))).channels).toHaveLength(2);
  });
});

describe('what we write', () => {
  const metadata = {
    tags: { INAM: 'Étude', IART: 'odd' },
    cues: [{ time: 0.25, label: 'verse' }],
  };
  const cases = SAMPLE_FORMATS.flatMap((format) => [1, 2, 6].map((count) => [format, count]));

  it.each(cases)('%s in %i channels is read by all three', async (format, count) => {
    await writeAudio(path('out.wav'), sound(count, 1001), { format, metadata });
    const ours = interleave(await asFile(readFileSync(path('out.wav'))));
    for (const name of ['ffmpeg', 'sox', 'libsndfile']) {
      // sox holds samples as 32-bit integers.
      const bar = name === 'sox' && format.startsWith('float') ? 180 : EXACT;
      expect(snr(ours, READERS[name]('out.wav')), name).toBeGreaterThanOrEqual(bar);
    }
  });

  it('carries over the mask, tags, bext and cues, as ffprobe sees them', async () => {
    const flags = '-metadata title=Étude -metadata originator=me -metadata time_reference=88200';
    shell(
      `${FFMPEG} -i 6.wav -af 'channelmap=channel_layout=5.1(side)' -write_bext 1 ${flags} tagged.wav`,
    );
    const source = await asFile(readFileSync(path('tagged.wav')));
    await writeAudio(path('out.wav'), source, {
      metadata: { ...source.metadata, cues: metadata.cues },
    });
    const seen = JSON.parse(
      shell('ffprobe -v error -show_format -show_streams -show_chapters -of json out.wav'),
    );
    expect(seen.streams[0].channel_layout).toBe('5.1(side)');
    expect(seen.format.tags).toMatchObject({
      title: 'Étude',
      encoded_by: 'me',
      time_reference: '88200',
    });
    expect(seen.chapters).toMatchObject([{ start: 11_025, tags: { title: 'verse' } }]);
  });

  it('is not poured onto a terminal', () => {
    const line = `'${process.execPath}' '${COMMAND}' convert 1.wav -o -`;
    const { status, stdout } = spawnSync('script', ['-qec', line, '/dev/null'], { cwd: folder });
    expect([status, `${stdout}`]).toEqual([2, expect.stringContaining('is a terminal')]);
  });

  it.each(['/dev/full', '- > /dev/full'])('says so when %s is full', (output) => {
    expect(() => shell(`'${process.execPath}' '${COMMAND}' convert 1.wav -o ${output}`)).toThrow(
      /\nspecenv: cannot write .+: the disk is full\n$/,
    );
  });

  it('is RF64 past 4 GiB, whose length all agree on', async () => {
    const length = 1.25 * 2 ** 30;
    const layout = { sampleRate: 48_000, channelCount: 2, format: 'pcm16', metadata: {} };
    const header = wavHeader({ ...layout, mayBeHuge: true }, length);
    const descriptor = openSync(path('huge.wav'), 'w');
    writeSync(descriptor, header);
    // All but the last sample is a hole in the file, which takes no room on disk.
    writeSync(descriptor, Uint8Array.of(0, 64, 0, 192), 0, 4, header.length + 4 * (length - 1));
    closeSync(descriptor);
    expect(statSync(path('huge.wav')).size).toBeGreaterThan(2 ** 32);
    expect(Number(shell('soxi -s huge.wav'))).toBe(length);
    expect(
      Number(shell('ffprobe -v error -show_entries stream=duration_ts -of csv=p=0 huge.wav')),
    ).toBe(length);
    expect(spawnSync('sndfile-info', [path('huge.wav')]).stdout.toString()).toMatch(
      RegExp(`Frames +: ${length}\n`),
    );
    const stream = await openAudio(path('huge.wav'));
    stream.close();
    expect(stream).toMatchObject({ container: 'RF64', length });
  });
});
