import type { Prose, Style, Text } from '@longhedge/core';
import { type Content, type Html, markup } from './html.js';

function styled(text: string, style: Style): Html {
  if (style === 'strong') return markup`<strong>${text}</strong>`;
  if (style === 'code') return markup`<code>${text}</code>`;
  if (style === 'small') return markup`<small>${text}</small>`;
  if (style === 'line') return markup`<div>${text}</div>`;
  return style === 'best'
    ? markup`<strong class="best">${text}</strong>`
    : markup`<span class="${style}">${text}</span>`;
}

export function drawText(text: Text): Content {
  if (typeof text === 'string') return text;
  return 'style' in text ? styled(text.text, text.style) : text.map(drawText);
}

export const paragraphs = (texts: readonly Text[] = []): Content =>
  texts.map((text) => markup`<p>${drawText(text)}</p>`);

export function drawProse(part: Prose): Content {
  switch (part.kind) {
    case 'heading':
      return markup`<h3>${drawText(part.text)}</h3>`;
    case 'paragraph':
      return paragraphs([part.text]);
    case 'note':
      return markup`<p class="note">${drawText(part.text)}</p>`;
    case 'list':
      return markup`<ul class="caveats">${part.items.map((item) => markup`<li>${drawText(item)}</li>`)}</ul>`;
    case 'glossary': {
      const entries = part.terms.map(([term, meaning]) => markup`<div><dt>${term}</dt><dd>${meaning}</dd></div>`);
      return markup`<dl class="glossary">${entries}</dl>`;
    }
  }
}
