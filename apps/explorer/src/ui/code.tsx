import { useMemo } from 'preact/hooks';
import { jsonPieces, type Piece } from '../json/json-pieces';
import { parseJson } from '../json/parse-json';
import { CopyButton } from './copy-button';

/** Past this, colour would cost more elements than a page draws quickly. */
const MOST_PIECES_COLOURED = 20_000;

/** Text to read and copy, under a caption. JSON is indented and coloured. */
export function Code({ caption, text }: { caption: string; text: string }) {
  const pieces = useMemo((): Piece[] => (parseJson(text).error ? [{ text }] : jsonPieces(text)), [text]);
  const shown = pieces.map((piece) => piece.text).join('');
  return (
    <figure class="code">
      <figcaption>
        <span>{caption}</span>
        <CopyButton text={shown} />
      </figcaption>
      <pre tabIndex={0}>
        {pieces.length > MOST_PIECES_COLOURED
          ? shown
          : pieces.map((piece) => (piece.kind ? <span class={piece.kind}>{piece.text}</span> : piece.text))}
      </pre>
    </figure>
  );
}
