import type { Content } from '../api/wire';
import { parseJson } from '../json/parse-json';
import { Code } from '../ui/code';
import { Icon } from '../ui/icon';

/** Images that come as resources, since no model takes them, but that a browser shows. */
const ONLY_FOR_BROWSERS = /^image\/(svg\+xml|avif|bmp|x-icon)$/;

/** Text is shown as text whatever its type. An SVG in an `img` runs no script and loads nothing. */
export function ContentView({ content }: { content: Content }) {
  if (content.type === 'text') {
    return <Code caption={parseJson(content.text).error ? 'Text' : 'JSON'} text={content.text} />;
  }
  if (content.type === 'resource') {
    const { resource } = content;
    if ('text' in resource) return <Code caption={resource.mimeType} text={resource.text} />;
    const { mimeType, blob: data } = resource;
    if (ONLY_FOR_BROWSERS.test(mimeType)) return <ContentView content={{ type: 'image', mimeType, data }} />;
    // Under its own type, a browser might show it in place of saving it.
    const href = `data:application/octet-stream;base64,${resource.blob}`;
    return (
      <a class="button" href={href} download={/[\w.-]+$/.exec(resource.uri)?.[0] ?? 'result'}>
        <Icon name="download" /> Save {resource.mimeType}
      </a>
    );
  }
  const src = `data:${content.mimeType};base64,${content.data}`;
  return (
    <figure class="media">
      {content.type === 'image' ? (
        <img src={src} alt="The image that the tool gave" />
      ) : (
        <audio src={src} controls />
      )}
      <figcaption>{content.mimeType}</figcaption>
    </figure>
  );
}
