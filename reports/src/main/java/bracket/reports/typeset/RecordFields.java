package bracket.reports.typeset;

import bracket.runtime.results.Detail;
import bracket.runtime.results.Finding;
import bracket.runtime.results.Result;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Records as plain maps and lists, which the JSON and the templates both read. Components are named
 * in snake case and null ones left out; a finding's fields and any details join their owner's.
 */
public final class RecordFields {
  private static final ClassValue<RecordComponent[]> COMPONENTS =
      new ClassValue<>() {
        @Override
        protected RecordComponent[] computeValue(Class<?> type) {
          return type.getRecordComponents();
        }
      };

  private RecordFields() {}

  public static Map<String, Object> of(Record record) {
    Map<String, Object> fields = new LinkedHashMap<>();
    for (RecordComponent component : COMPONENTS.get(record.getClass())) {
      Object value = read(component, record);
      if (record instanceof Result result && component.getName().equals("status")) {
        fields.put("kind", result.finding().kind());
      }
      if (value instanceof Finding finding) {
        fields.putAll(of((Record) finding));
      } else if (value instanceof List<?> details && component.getName().equals("details")) {
        details.forEach(
            detail ->
                fields.put(
                    ((Detail) detail).key(),
                    detail instanceof Detail.Plain plain ? plain(plain.value()) : plain(detail)));
      } else if (value != null) {
        fields.put(snakeCase(component.getName()), plain(value));
      }
    }
    return fields;
  }

  private static @Nullable Object read(RecordComponent component, Record record) {
    try {
      return component.getAccessor().invoke(record);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("a record of results must be public", e);
    }
  }

  private static Object plain(Object value) {
    if (value instanceof Record record) {
      return of(record);
    } else if (value instanceof Collection<?> items) {
      List<Object> list = new ArrayList<>(items.size());
      items.forEach(item -> list.add(plain(item)));
      return list;
    } else if (value instanceof Map<?, ?> map) {
      Map<String, Object> entries = new LinkedHashMap<>();
      map.forEach((key, item) -> entries.put(String.valueOf(key), plain(item)));
      return entries;
    } else if (value instanceof double[] numbers) {
      return Arrays.stream(numbers).boxed().toList();
    }
    return value instanceof Enum<?> constant ? constant.name().toLowerCase(Locale.ROOT) : value;
  }

  private static String snakeCase(String name) {
    StringBuilder snake = new StringBuilder();
    for (int i = 0; i < name.length(); i++) {
      char c = name.charAt(i);
      snake.append(Character.isUpperCase(c) ? "_" : "").append(Character.toLowerCase(c));
    }
    return snake.toString();
  }
}
