/* What COLLADA and 3MF files ask for. Faults in the XML itself are for its parser to find. */
#include <stdlib.h>
#include <string.h>

#include "import/assimp/claims.h"

enum {
    ELEMENT_SIZE = 200 /* roughly, in the parser's tree */
};

typedef enum group_kind {
    BY_ID,
    BY_NAME,
    BY_PLACE,
} group_kind;

typedef struct xml_tag {
    const char *name;
    const char *attributes; /* where the name ends */
    const char *end;        /* at the closing bracket */
    bool opens;             /* an empty element does both */
    bool closes;
} xml_tag;

typedef struct xml_scan {
    sco_groups groups;
    size_t size;
    sco_group *root;
    sco_group *current;
} xml_scan;

static bool is_blank(char mark)
{
    return mark == ' ' || mark == '\t' || mark == '\r' || mark == '\n';
}

/* For what starts with "<!" or "<?". */
static const char *skip_remark(const char *at, const char *end)
{
    size_t left = (size_t)(end - at);
    const char *close = ">";
    if (left >= 3 && memcmp(at, "!--", 3) == 0)
        close = "-->";
    else if (left >= 8 && memcmp(at, "![CDATA[", 8) == 0)
        close = "]]>";
    const char *found = memmem(at, left, close, strlen(close));
    return found ? found : end;
}

/* Moves on from `tag->end`. */
static bool next_tag(xml_tag *tag, const char *end)
{
    const char *at = tag->end;
    for (;; at = skip_remark(at, end)) {
        at = memchr(at, '<', (size_t)(end - at));
        if (!at || ++at == end)
            return false;
        if (*at != '!' && *at != '?')
            break;
    }
    tag->opens = *at != '/';
    tag->name = at += !tag->opens;
    while (at < end && !is_blank(*at) && *at != '>' && *at != '/')
        at++;
    tag->attributes = at;
    for (char quote = 0; at < end && (quote || *at != '>'); at++) {
        if (quote ? *at == quote : *at == '"' || *at == '\'')
            quote = (char)(quote ? 0 : *at);
    }
    tag->end = at;
    tag->closes = !tag->opens || at[-1] == '/';
    return at < end;
}

static bool is_named(const xml_tag *tag, const char *name)
{
    size_t length = (size_t)(tag->attributes - tag->name);
    return length == strlen(name) && memcmp(tag->name, name, length) == 0;
}

/* A quote follows the value. Its `data` is NULL if there is none. */
static sco_bytes find_attribute(const xml_tag *tag, const char *name)
{
    size_t length = strlen(name);
    for (const char *at = tag->attributes; at < tag->end;) {
        while (is_blank(*at))
            at++;
        bool is_wanted = (size_t)(tag->end - at) > length && memcmp(at, name, length) == 0 &&
                         (at[length] == '=' || is_blank(at[length]));
        while (at < tag->end && *at != '"' && *at != '\'')
            at++;
        const char *close = at < tag->end ? memchr(at + 1, *at, (size_t)(tag->end - at)) : NULL;
        if (!close)
            break;
        if (is_wanted)
            return (sco_bytes){at + 1, (size_t)(close - at) - 1};
        at = close + 1;
    }
    return (sco_bytes){0};
}

static sco_group *find_group(xml_scan *scan, const xml_tag *tag, const char *attribute,
                             group_kind kind)
{
    sco_bytes value = find_attribute(tag, attribute);
    if (!value.data)
        return NULL;
    size_t skipped = *(const char *)value.data == '#';
    return sco_groups_find(&scan->groups, (int)kind, (const char *)value.data + skipped,
                           value.size - skipped);
}

static void open_node(xml_scan *scan, const xml_tag *tag)
{
    sco_groups *groups = &scan->groups;
    sco_group *node = sco_groups_find(groups, BY_PLACE, &tag->name, sizeof tag->name);
    if (!sco_group_define(node, true))
        return;
    sco_groups_link(groups, scan->current, node);
    sco_groups_link(groups, sco_group_define(find_group(scan, tag, "id", BY_ID), false), node);
    sco_groups_link(groups, sco_group_define(find_group(scan, tag, "name", BY_NAME), false), node);
    node->parent = scan->current;
    scan->current = node;
}

static void visit_collada(xml_scan *scan, const xml_tag *tag)
{
    if (is_named(tag, "node") || is_named(tag, "visual_scene")) {
        if (tag->opens)
            open_node(scan, tag);
        if (tag->closes && scan->current)
            scan->current = scan->current->parent;
    } else if (is_named(tag, "instance_node") || is_named(tag, "instance_visual_scene")) {
        /* Assimp takes a node's name for an id that it cannot find. */
        sco_group *target = find_group(scan, tag, "url", BY_ID);
        if (target)
            target->fallback = find_group(scan, tag, "url", BY_NAME);
        sco_groups_link(&scan->groups, SCO_OR(scan->current, scan->root), target);
    } else {
        const char *text = find_attribute(tag, "count").data;
        unsigned long long count = text ? strtoull(text, NULL, 10) : 0;
        if (count > scan->size)
            sco_loader_set_error(scan->groups.loader, SCO_ERROR_FORMAT,
                                 "a count of %llu is more than the file's %zu bytes can hold",
                                 count, scan->size);
    }
}

static sco_group *find_object(xml_scan *scan, const xml_tag *tag, const char *attribute)
{
    const char *text = find_attribute(tag, attribute).data;
    long id = text ? strtol(text, NULL, 10) : 0;
    return text ? sco_groups_find(&scan->groups, BY_ID, &id, sizeof id) : NULL;
}

static void visit_3mf(xml_scan *scan, const xml_tag *tag)
{
    if (is_named(tag, "object"))
        scan->current = sco_group_define(find_object(scan, tag, "id"), true);
    else if (is_named(tag, "item"))
        sco_groups_link(&scan->groups, scan->root, find_object(scan, tag, "objectid"));
    else if (is_named(tag, "component"))
        sco_groups_link(&scan->groups, scan->current, find_object(scan, tag, "objectid"));
}

static bool check_xml(sco_loader *loader, sco_bytes text,
                      void (*visit)(xml_scan *scan, const xml_tag *tag))
{
    sco_group root = {0};
    xml_scan scan = {.groups = {.loader = loader}, .size = text.size, .root = &root};
    uint64_t depth = 0;
    uint64_t size = text.size;
    const char *end = (const char *)text.data + text.size;
    for (xml_tag tag = {.end = text.data}; !loader->failed && next_tag(&tag, end);) {
        depth += tag.opens;
        size += tag.opens ? ELEMENT_SIZE : 0;
        if (sco_loader_check(loader, SCO_LIMIT_NESTING, depth))
            visit(&scan, &tag);
        depth -= tag.closes && depth;
    }
    return sco_groups_finish(&scan.groups, &root) &&
           sco_loader_charge(loader, SCO_LIMIT_DECODED_SIZE, size);
}

bool sco_check_collada_claims(sco_loader *loader, sco_bytes text)
{
    return check_xml(loader, text, visit_collada);
}

bool sco_check_3mf_part_claims(sco_loader *loader, sco_bytes text)
{
    return check_xml(loader, text, visit_3mf);
}
